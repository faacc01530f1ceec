/* Misbehaviour on cue. Nearly all of it is done to frames on their way out. */
#include <string.h>

#include "canemu/random.h"
#include "device/state.h"

enum {
    GUARD_TOGGLE_BIT = 0x80
};

static int64_t delay_of(const struct device *device, enum mischief mischief)
{
    return is_misbehaving(device, mischief) ? s_to_ns(device->mischiefs.amounts[mischief]) : 0;
}

static bool is_dropped(struct device *device, enum message_kind kind)
{
    struct mischiefs *mischiefs = &device->mischiefs;
    if (kind == MESSAGE_SRDO_PLAIN)
        mischiefs->skipping_srdo = device->node.now_ns < mischiefs->srdo_held_until_ns;
    if ((kind == MESSAGE_SRDO_PLAIN || kind == MESSAGE_SRDO_INVERTED) && mischiefs->skipping_srdo)
        return true;
    if (kind == MESSAGE_SRDO_INVERTED && is_misbehaving(device, MISCHIEF_SRDO_INCOMPLETE))
        return true;
    if (kind == MESSAGE_HEARTBEAT && is_misbehaving(device, MISCHIEF_NO_HEARTBEAT))
        return true;
    return is_misbehaving(device, MISCHIEF_SILENCE) ||
           (is_misbehaving(device, MISCHIEF_LOST_FRAMES) &&
            random_uniform(&mischiefs->random) < mischiefs->amounts[MISCHIEF_LOST_FRAMES]);
}

static struct frame corrupt(struct device *device, struct frame frame, enum message_kind kind)
{
    if (kind == MESSAGE_SRDO_INVERTED && is_misbehaving(device, MISCHIEF_SRDO_MISMATCH) &&
        frame.length)
        frame.data[0] ^= 1;
    if (kind == MESSAGE_GUARD_REPLY) {
        bool toggle = frame.data[0] & GUARD_TOGGLE_BIT;
        if (!is_misbehaving(device, MISCHIEF_GUARD_TOGGLE))
            device->mischiefs.next_guard_toggle = !toggle;
        else if (toggle == device->mischiefs.next_guard_toggle)
            frame.data[0] ^= GUARD_TOGGLE_BIT;
    }
    return frame;
}

/* A constant delay alone would break an SRDO's refresh time only once, hence the skipping. */
static int64_t srdo_delay(struct device *device, enum message_kind kind)
{
    if (kind == MESSAGE_SRDO_PLAIN)
        return delay_of(device, MISCHIEF_SRDO_LATE);
    if (kind != MESSAGE_SRDO_INVERTED)
        return 0;
    int64_t delay_ns = delay_of(device, MISCHIEF_SRDO_LATE) + delay_of(device, MISCHIEF_SRDO_GAP);
    if (delay_ns)
        device->mischiefs.srdo_held_until_ns = device->node.now_ns + delay_ns + 1;
    return delay_ns;
}

static void hold(struct mischiefs *mischiefs, const struct frame *frame, int64_t due_ns)
{
    if (mischiefs->delayed_count == MAX_DELAYED_FRAMES)
        return;
    size_t at = mischiefs->delayed_count++;
    for (; at > 0 && mischiefs->delayed[at - 1].due_ns > due_ns; at--)
        mischiefs->delayed[at] = mischiefs->delayed[at - 1];
    mischiefs->delayed[at] = (struct delayed_frame){ due_ns, *frame };
}

void mischief_send(struct device *device, const struct frame *frame, enum message_kind kind)
{
    if (is_dropped(device, kind))
        return;
    struct frame sent = corrupt(device, *frame, kind);
    int64_t delay_ns = delay_of(device, MISCHIEF_LATE_FRAMES) + srdo_delay(device, kind);
    if (delay_ns)
        hold(&device->mischiefs, &sent, device->node.now_ns + delay_ns);
    else
        device_transmit(device, &sent);
}

static void release_due_frames(struct device *device)
{
    struct mischiefs *mischiefs = &device->mischiefs;
    size_t due = 0;
    for (; due < mischiefs->delayed_count; due++) {
        if (mischiefs->delayed[due].due_ns > device->node.now_ns)
            break;
        if (!is_misbehaving(device, MISCHIEF_SILENCE))
            device_transmit(device, &mischiefs->delayed[due].frame);
    }
    mischiefs->delayed_count -= due;
    memmove(mischiefs->delayed, mischiefs->delayed + due,
            mischiefs->delayed_count * sizeof *mischiefs->delayed);
}

static void stop(struct device *device, enum mischief mischief)
{
    if (!is_misbehaving(device, mischief))
        return;
    node_explain(&device->node, "fault %s ends", mischief_info(mischief)->name);
    if (mischief == MISCHIEF_REBOOT)
        device->wants_restart = true;
    device->mischiefs.active &= ~(1U << mischief);
}

void mischief_advance(struct device *device)
{
    if (device->mischiefs.delayed_count)
        release_due_frames(device);
    for (enum mischief mischief = 0; device->mischiefs.active >> mischief; mischief++)
        if (device->mischiefs.until_ns[mischief] <= device->node.now_ns)
            stop(device, mischief);
}

int64_t mischief_deadline_ns(const struct device *device)
{
    const struct mischiefs *mischiefs = &device->mischiefs;
    int64_t deadline_ns = mischiefs->delayed_count ? mischiefs->delayed[0].due_ns : NEVER;
    for (enum mischief mischief = 0; mischiefs->active >> mischief; mischief++)
        if (is_misbehaving(device, mischief))
            deadline_ns = earlier(deadline_ns, mischiefs->until_ns[mischief]);
    return deadline_ns;
}

bool node_mischief(const struct node *node, enum mischief mischief, double *amount)
{
    const struct device *device = device_of(node);
    if (amount)
        *amount = device->mischiefs.amounts[mischief];
    return is_misbehaving(device, mischief);
}

bool device_has_mischief(const struct device *device, enum mischief mischief)
{
    enum message_kind needs = mischief_info(mischief)->needs;
    return needs == MESSAGE_OTHER ||
           (device->protocol->sends && device->protocol->sends(device->protocol_state, needs));
}

void device_start_mischief(struct device *device, enum mischief mischief, double amount,
                           int64_t until_ns, int64_t now_ns)
{
    struct mischiefs *mischiefs = &device->mischiefs;
    device_enter(device, now_ns);
    node_explain(&device->node, "fault %s begins", mischief_info(mischief)->name);
    if (mischief == MISCHIEF_FROZEN)
        points_freeze(device);
    mischiefs->active |= 1U << mischief;
    mischiefs->amounts[mischief] = clamp(amount, 0, mischief_info(mischief)->amount_highest);
    mischiefs->until_ns[mischief] = until_ns;
    if (until_ns <= now_ns || (mischief == MISCHIEF_REBOOT && until_ns == NEVER))
        stop(device, mischief);
    device_leave(device);
}

void device_stop_mischief(struct device *device, enum mischief mischief, int64_t now_ns)
{
    device_enter(device, now_ns);
    stop(device, mischief);
    device_leave(device);
}
