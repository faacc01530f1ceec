/* The error history (1003h), newest first. */
#ifndef CANOPEN_HISTORY_H
#define CANOPEN_HISTORY_H

#include "canemu/entry.h"
#include "canopen/verdict.h"

struct slave;

void history_add(struct slave *slave, uint16_t code, uint16_t status);
struct verdict history_check_read(const struct slave *slave, const struct entry *entry);
struct verdict history_write(struct slave *slave, const struct entry *entry, uint64_t raw);

#endif
