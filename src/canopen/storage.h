/* Store and restore by group (1010h, 1011h), and what the resets load. */
#ifndef CANOPEN_STORAGE_H
#define CANOPEN_STORAGE_H

#include "canemu/entry.h"
#include "canopen/verdict.h"

struct slave;

struct storage {
    unsigned pending_restores; /* a bit for each group whose defaults wait for a reset */
    bool restart_ordered;      /* through an object, which makes the next start a reset too */
};

struct verdict storage_save(struct slave *slave, const struct entry *entry, uint64_t signature);
struct verdict storage_restore(struct slave *slave, const struct entry *entry, uint64_t signature);

/* Notes whether an entry that has been written restarts the device. */
void storage_written(struct storage *storage, const struct entry *entry);

/* True if restores are still pending, as they are after an ordered restart but not a power cycle.
 */
bool storage_power_on(struct storage *storage);

void storage_reload_communication(struct slave *slave);

/* True if a pending restore has put the node-ID back to its default. */
bool storage_reload_all(struct slave *slave);

#endif
