/* What guards the SRDO parameters: write rules, checksums (13FFh) and the valid flag (13FEh). */
#ifndef CANOPEN_SRDO_SAFETY_H
#define CANOPEN_SRDO_SAFETY_H

#include "canemu/entry.h"
#include "canopen/verdict.h"

struct slave;

struct verdict srdo_safety_check(const struct slave *slave, const struct entry *entry,
                                 uint64_t raw);

/* True if 13FEh is set. It is cleared first if a checksum has ceased to hold, as one does when the
 * node-ID changes. */
bool srdo_safety_verify(struct slave *slave);
void srdo_safety_revoke(struct slave *slave);

#endif
