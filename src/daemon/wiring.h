/* What joins devices to a bus, beyond frames: its choice, its error states and its bit rate. */
#ifndef DAEMON_WIRING_H
#define DAEMON_WIRING_H

#include "bus/bus.h"
#include "control/session.h"

/* All zero is not yet connected. */
struct wiring {
    struct bus *bus;
    uint32_t nominal_bitrate; /* of a bus that has none of its own */
    uint32_t wanted_bitrate;  /* the last that a device took up, until it is dealt with */
    bool bitrates_need_review;
    struct bus_counters last_overrun;
};

/* Opens the bus that the plan names, or chooses one, and says which in the log. */
bool wiring_open(struct wiring *wiring, struct ev_loop *loop, const struct bus_plan *plan,
                 struct bus_listener listener, const char *hub_path, struct error *error);

/* Tells the devices. The session must have been advanced. */
void wiring_pass_event(struct wiring *wiring, struct session *session, enum bus_event event);

/* For a device's bitrate_changed(), which must not act on it at once. */
void wiring_note_bitrate(struct wiring *wiring, uint32_t bitrate);

/* Follows a device's new bit rate if that is allowed, and warns of those that differ. */
void wiring_review_bitrates(struct wiring *wiring, struct session *session);

#endif
