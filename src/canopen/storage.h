/* Store and restore by group (1010h, 1011h), and what the resets load. */
#ifndef CANOPEN_STORAGE_H
#define CANOPEN_STORAGE_H

#include "canemu/entry.h"
#include "canopen/verdict.h"

struct slave;

struct storage {
    unsigned pending_restores; /* a bit for each group whose defaults wait for a reset */
};

struct verdict storage_save(struct slave *slave, const struct entry *entry, uint64_t signature);
struct verdict storage_restore(struct slave *slave, const struct entry *entry, uint64_t signature);

void storage_reload_communication(struct slave *slave);

/* True if a pending restore has put the node-ID back to its default. */
bool storage_reload_all(struct slave *slave);

#endif
