/* The heartbeat producer (1017h). */
#ifndef CANOPEN_HEARTBEAT_H
#define CANOPEN_HEARTBEAT_H

struct slave;

void heartbeat_configure(struct slave *slave);
void heartbeat_advance(struct slave *slave);

#endif
