/* The emergency producer (1014h, 1015h). */
#ifndef CANOPEN_EMCY_H
#define CANOPEN_EMCY_H

#include "canemu/entry.h"
#include "canemu/fault.h"
#include "canopen/verdict.h"

struct slave;

enum {
    EMCY_QUEUE_LENGTH = 32
};

struct emergency {
    uint16_t code;
    uint16_t status;
    uint8_t error_register;
};

struct emcy {
    struct emergency queue[EMCY_QUEUE_LENGTH];
    unsigned oldest;
    unsigned count;
    int64_t inhibited_until_ns;
    bool bus_off; /* the queue waits for the bus to come back */
};

struct verdict emcy_check_id(const struct slave *slave, const struct entry *entry, uint64_t raw);
void emcy_report(struct slave *slave, const struct fault *fault, bool active);
void emcy_drop_queue(struct emcy *emcy);
void emcy_advance(struct slave *slave);
int64_t emcy_deadline_ns(const struct emcy *emcy);

#endif
