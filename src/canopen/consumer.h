/* The heartbeat consumer (1016h). */
#ifndef CANOPEN_CONSUMER_H
#define CANOPEN_CONSUMER_H

#include "canemu/entry.h"
#include "canemu/frame.h"
#include "canopen/verdict.h"

struct slave;

struct monitor {
    uint32_t setting; /* as in 1016h */
    uint32_t can_id;
    int64_t expires_ns; /* NEVER until the first heartbeat */
    bool lost;
};

struct consumer {
    struct monitor *monitors;
    size_t count;
    bool any_lost;
};

bool consumer_create(struct slave *slave);
void consumer_reset(struct slave *slave);
void consumer_configure(struct slave *slave);
struct verdict consumer_check(const struct slave *slave, const struct entry *entry, uint64_t raw);
bool consumer_hears(const struct consumer *consumer, uint32_t id);
void consumer_receive(struct slave *slave, const struct frame *frame);
void consumer_advance(struct slave *slave);
int64_t consumer_deadline_ns(const struct consumer *consumer);

#endif
