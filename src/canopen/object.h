/* A master's access to the dictionary: CiA 301's checks, and the effects on the services. */
#ifndef CANOPEN_OBJECT_H
#define CANOPEN_OBJECT_H

#include "canemu/entry.h"
#include "canopen/verdict.h"

struct slave;

struct verdict object_find(const struct slave *slave, unsigned index, unsigned sub,
                           const struct entry **entry);
struct verdict object_check_read(const struct slave *slave, const struct entry *entry);
struct verdict object_check_writable(const struct entry *entry);
struct verdict object_check_length(const struct entry *entry, size_t length);

/* The most bytes that can be written. */
size_t object_capacity(const struct entry *entry);

/* Makes every check. The reason for a refusal lasts until the next write. */
struct verdict object_write(struct slave *slave, const struct entry *entry, const uint8_t *bytes,
                            size_t length);

/* Services cache their parameters. These have them read one entry again, or all. */
void object_changed(struct slave *slave, const struct entry *entry);
void object_configure_services(struct slave *slave);

#endif
