#include "daemon/wiring.h"

#include <inttypes.h>
#include <string.h>

#include "log/log.h"

bool wiring_open(struct wiring *wiring, struct ev_loop *loop, const struct bus_plan *plan,
                 struct bus_listener listener, const char *hub_path, struct error *error)
{
    struct bus_options options = {
        .listener = listener,
        .warnings = log_warnings,
        .allow_set_bitrate = plan->allow_bitrate_change,
        .allow_restart = plan->allow_restart,
    };
    const char *interface = plan->name ? plan->name : BUS_DEFAULT_INTERFACE;
    bool builtin =
        plan->name ? strcmp(plan->name, PLAN_BUILTIN_BUS) == 0 : !bus_interface_is_up(interface);
    wiring->bus = builtin ? bus_open_builtin(loop, hub_path, &options, error)
                          : bus_open_kernel(loop, interface, &options, error);
    if (!wiring->bus)
        return false;
    if (builtin)
        log_print(PRIORITY_NOTICE, "on the built-in bus, as " BUS_DEFAULT_INTERFACE "%s",
                  wiring->has_command ? "" : "; `canemu exec -- COMMAND` joins it");
    else
        log_print(PRIORITY_NOTICE, "on the kernel's %s", interface);
    wiring->nominal_bitrate = plan->bitrate;
    wiring->bitrates_need_review = true;
    return true;
}

static bool can_stay(const struct bus_status *bus, const char *name)
{
    return !name || strcmp(name, bus->builtin ? PLAN_BUILTIN_BUS : bus->interface) == 0;
}

bool wiring_reopen(struct wiring *wiring, struct ev_loop *loop, const struct bus_plan *plan,
                   struct bus_listener listener, const char *hub_path, struct error *error)
{
    if (can_stay(bus_status(wiring->bus), plan->name)) {
        bus_allow(wiring->bus, plan->allow_bitrate_change, plan->allow_restart);
        wiring->nominal_bitrate = plan->bitrate;
        wiring->bitrates_need_review = true;
        return true;
    }
    struct wiring fresh = { .has_command = wiring->has_command };
    if (!wiring_open(&fresh, loop, plan, listener, hub_path, error))
        return false;
    bus_close(wiring->bus);
    *wiring = fresh;
    return true;
}

static void tell_devices(struct session *session, enum fault_role role, bool active)
{
    struct setup *setup = &session->setup;
    for (size_t i = 0; i < setup->member_count; i++)
        device_bus_state(setup->members[i].device, role, active, session->now_ns);
}

/* Graver states end first, so that what a device has to say about the new one gets out. */
static void enter_state(struct session *session, enum bus_state state)
{
    static const enum fault_role roles[] = {
        [BUS_STATE_WARNING] = FAULT_WARNING,
        [BUS_STATE_PASSIVE] = FAULT_PASSIVE,
        [BUS_STATE_BUS_OFF] = FAULT_BUS_OFF,
    };
    for (enum bus_state graver = BUS_STATE_BUS_OFF; graver > state; graver--)
        tell_devices(session, roles[graver], false);
    if (state != BUS_STATE_ACTIVE)
        tell_devices(session, roles[state], true);
}

void wiring_pass_state(struct wiring *wiring, struct session *session)
{
    enum bus_state state = bus_status(wiring->bus)->state;
    if (state == BUS_STATE_ACTIVE)
        return;
    enter_state(session, state);
    network_settle(session->setup.network, session->now_ns);
}

static void begin_overrun(const struct wiring *wiring, struct session *session)
{
    const struct bus_counters *counters = &bus_status(wiring->bus)->counters;
    bool lost_sending = counters->tx_overflows > wiring->last_overrun.tx_overflows;
    if (lost_sending)
        tell_devices(session, FAULT_TX_OVERRUN, true);
    if (!lost_sending || counters->rx_overflows > wiring->last_overrun.rx_overflows)
        tell_devices(session, FAULT_OVERRUN, true);
}

static void end_overrun(struct wiring *wiring, struct session *session)
{
    tell_devices(session, FAULT_TX_OVERRUN, false);
    tell_devices(session, FAULT_OVERRUN, false);
    wiring->last_overrun = bus_status(wiring->bus)->counters;
}

void wiring_pass_event(struct wiring *wiring, struct session *session, enum bus_event event)
{
    switch (event) {
    case BUS_EVENT_WARNING:
    case BUS_EVENT_PASSIVE:
    case BUS_EVENT_BUS_OFF:
    case BUS_EVENT_RECOVERED:
        enter_state(session, bus_status(wiring->bus)->state);
        break;
    case BUS_EVENT_OVERRUN_BEGUN:
        begin_overrun(wiring, session);
        break;
    case BUS_EVENT_OVERRUN_ENDED:
        end_overrun(wiring, session);
        break;
    case BUS_EVENT_LINK_UP:
        wiring->bitrates_need_review = true;
        break;
    case BUS_EVENT_LINK_DOWN:
        break;
    }
    network_settle(session->setup.network, session->now_ns);
}

static uint32_t bus_bitrate(const struct wiring *wiring)
{
    uint32_t own = bus_status(wiring->bus)->bitrate;
    return own ? own : wiring->nominal_bitrate;
}

/* At once, so that the frames before go out at the old rate, and the device's next at the new. */
void wiring_follow_bitrate(struct wiring *wiring, const struct bus_plan *plan,
                           struct device *device, uint32_t bitrate)
{
    struct error error;
    wiring->bitrates_need_review = true;
    if (!plan->allow_bitrate_change || !bitrate || !wiring->bus)
        return;
    bus_flush(wiring->bus);
    if (!bus_set_bitrate(wiring->bus, bitrate, &error))
        log_print(PRIORITY_WARNING, "%s", error.text);
    else if (wiring->nominal_bitrate)
        wiring->nominal_bitrate = bitrate;
    if (plan->strict_bitrate)
        device_require_bitrate(device, bus_bitrate(wiring));
}

static void warn_of_mismatch(const struct setup *setup, const char *interface, uint32_t bitrate)
{
    uint32_t warned_of = 0;
    for (size_t i = 0; i < setup->member_count; i++) {
        struct device_status device = device_status(setup->members[i].device);
        if (!device.bitrate || device.bitrate == bitrate || device.bitrate == warned_of)
            continue;
        warned_of = device.bitrate;
        log_print(PRIORITY_WARNING,
                  "%s@%" PRIu32 " is set to %" PRIu32 " bit/s, and %s runs at %" PRIu32 "; %s",
                  device.profile->name, device.id, device.bitrate, interface, bitrate,
                  setup->plan->bus.strict_bitrate
                      ? "it stays deaf and silent"
                      : "a real one would be deaf and silent, as with --strict-bitrate");
    }
}

void wiring_review_bitrates(struct wiring *wiring, struct session *session)
{
    if (!wiring->bitrates_need_review)
        return;
    wiring->bitrates_need_review = false;
    uint32_t bitrate = bus_bitrate(wiring);
    session_require_bitrate(session, bitrate);
    if (bitrate)
        warn_of_mismatch(&session->setup, bus_status(wiring->bus)->interface, bitrate);
}
