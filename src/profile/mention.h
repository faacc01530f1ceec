/* The lines of `objects`, with their repeats and ranges written out, and merged entry by entry. */
#ifndef PROFILE_MENTION_H
#define PROFILE_MENTION_H

#include "profile/loader.h"

/* One entry, as one line speaks of it. */
struct mention {
    const struct object_keys *line;
    uint16_t index;
    uint8_t sub;
    bool is_expanded; /* the line has a repeat or a range */
    bool replaces;
    bool removes;
    unsigned repetition; /* from 0 */
    unsigned position;   /* within the range of sub-indices if there is one, else the repetition */
    unsigned number;     /* for $n */
    size_t expansion;    /* its place in `defaults` */
};

/* Sorted by index, then by sub-index, then in the order of the lines. */
struct mentions {
    struct mention *items;
    size_t count;
};

bool mentions_collect(struct loader *loader, struct mentions *mentions);

/* Lays the mention over what the earlier ones have said. */
bool mention_apply(struct loader *loader, const struct mention *mention, struct object_keys *draft);

#endif
