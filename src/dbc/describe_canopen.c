#include "dbc/describe.h"

#define COB_ID_INVALID  UINT32_C(0x80000000)
#define COB_ID_EXTENDED UINT32_C(0x20000000)

enum {
    TPDO_COMMUNICATION = 0x1800,
    TPDO_MAPPING = 0x1A00,
    TPDO_COUNT = 512,
    TPDO_SUB_COB_ID = 1,
    TPDO_SUB_TYPE = 2,
    TPDO_SUB_EVENT_TIMER = 5,
    TPDO_FIRST_EVENT_TYPE = 254,

    SRDO_COMMUNICATION = 0x1301,
    SRDO_MAPPING = 0x1381,
    SRDO_COUNT = 64,
    SRDO_SUB_DIRECTION = 1,
    SRDO_SUB_REFRESH_TIME = 2,
    SRDO_SUB_COB_ID = 5,
    SRDO_SENDS = 1,

    MESSAGE_BITS = FRAME_MAX_DATA * 8,
};

/* Which entries of a mapping object make up a frame. An SRDO's two frames take turns. */
struct mapping {
    unsigned index;
    unsigned first_sub;
    unsigned step;
    bool inverted;
};

static uint32_t read_object(const struct dbc *dbc, unsigned index, unsigned sub)
{
    const struct dictionary *dictionary = &dbc->node->dictionary;
    return (uint32_t)dictionary_read(dictionary, dictionary_find(dictionary, index, sub));
}

static uint32_t frame_id(uint32_t cob_id)
{
    if (cob_id & COB_ID_EXTENDED)
        return FRAME_EXTENDED | (cob_id & FRAME_EXTENDED_MASK);
    return cob_id & FRAME_STANDARD_MASK;
}

/* Returns the frame's length in bits. With no message, it only measures. An object that does not
 * exist is a dummy, and leaves a gap. */
static unsigned walk_mapping(struct dbc *dbc, struct mapping mapping, struct dbc_message *message)
{
    unsigned count = (uint8_t)read_object(dbc, mapping.index, 0);
    unsigned length = 0;
    for (unsigned sub = mapping.first_sub; sub <= count; sub += mapping.step) {
        uint32_t mapped = read_object(dbc, mapping.index, sub);
        unsigned bits = (uint8_t)mapped;
        const struct entry *entry =
            dictionary_find(&dbc->node->dictionary, mapped >> 16, (uint8_t)(mapped >> 8));
        if (message && entry && bits > 0)
            dbc_add_entry(dbc, entry,
                          (struct dbc_slot){ message, length, bits, DBC_PLAIN, mapping.inverted });
        length += bits;
    }
    return length;
}

static struct dbc_message *add_frame(struct dbc *dbc, const char *name, uint32_t cob_id,
                                     struct mapping mapping)
{
    unsigned bits = walk_mapping(dbc, mapping, NULL);
    if (bits == 0 || bits > MESSAGE_BITS || frame_id(cob_id) == 0)
        return NULL;
    struct dbc_message *message = dbc_add_message(dbc, name, frame_id(cob_id));
    if (!message)
        return NULL;
    message->length = (bits + 7) / 8;
    if (cob_id & COB_ID_INVALID)
        message->comment = "Not sent until bit 31 of its COB-ID is cleared";
    walk_mapping(dbc, mapping, message);
    return message;
}

static void add_tpdo(struct dbc *dbc, unsigned n, bool valid)
{
    unsigned index = TPDO_COMMUNICATION + n;
    uint32_t cob_id = read_object(dbc, index, TPDO_SUB_COB_ID);
    if (cob_id == 0 || !(cob_id & COB_ID_INVALID) != valid)
        return;
    struct dbc_message *message = add_frame(dbc, dbc_text(dbc, "TPDO%u", n + 1), cob_id,
                                            (struct mapping){ TPDO_MAPPING + n, 1, 1, false });
    if (message && valid && read_object(dbc, index, TPDO_SUB_TYPE) >= TPDO_FIRST_EVENT_TYPE)
        message->period_ms = read_object(dbc, index, TPDO_SUB_EVENT_TIMER);
}

static void add_srdo(struct dbc *dbc, unsigned n)
{
    unsigned index = SRDO_COMMUNICATION + n;
    if (read_object(dbc, index, SRDO_SUB_DIRECTION) != SRDO_SENDS)
        return;
    for (unsigned half = 0; half < 2; half++) {
        const char *name = dbc_text(dbc, "SRDO%u%s", n + 1, half ? " inverted" : "");
        struct dbc_message *message =
            add_frame(dbc, name, read_object(dbc, index, SRDO_SUB_COB_ID + half),
                      (struct mapping){ SRDO_MAPPING + n, 1 + half, 2, half == 1 });
        if (message)
            message->period_ms = read_object(dbc, index, SRDO_SUB_REFRESH_TIME);
    }
}

/* PDOs that are switched off come last, and so give way where a CAN-ID is used twice. */
void dbc_describe_canopen(struct dbc *dbc)
{
    for (unsigned n = 0; n < TPDO_COUNT; n++)
        add_tpdo(dbc, n, true);
    for (unsigned n = 0; n < SRDO_COUNT; n++)
        add_srdo(dbc, n);
    for (unsigned n = 0; n < TPDO_COUNT; n++)
        add_tpdo(dbc, n, false);
}
