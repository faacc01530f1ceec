#include "recording/layout.h"

#include <string.h>

#include "recording/decimal.h"
#include "recording/stamp.h"

/* A clock time needs no unit, so it is as good as a number that states one. */
enum {
    RANK_CLOCK = 8,
    RANK_READABLE = 128,
};

struct choice {
    struct layout *layout;
    const struct heading *headings;
    int count;
    const struct cells *row;
};

int layout_axis_count(const struct layout *layout, int triad)
{
    int count = 0;
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        count += layout_has(layout, role_of(triad, axis));
    return count;
}

void layout_clear(struct layout *layout, int first, int count)
{
    for (int role = first; role < first + count; role++)
        layout->columns[role] = (struct column){ .index = NO_COLUMN };
}

static void assign(const struct choice *choice, int role, int index)
{
    struct column *column = &choice->layout->columns[role];
    *column = (struct column){ .index = index };
    if (index != NO_COLUMN && index < choice->count)
        column->heading = choice->headings[index];
    column->scale = column->heading.scales[role < ROLE_TIME ? role / AXIS_COUNT : QUANTITY_TIME];
}

static bool is_clock(const char *text)
{
    struct stamp stamp;
    return stamp_parse(text, &stamp);
}

static int find_text(const struct choice *choice, const char *text)
{
    for (int i = 0; i < choice->count; i++)
        if (strcasecmp(choice->headings[i].text, text) == 0)
            return i;
    return NO_COLUMN;
}

/* t,ax,ay,az,gx,gy,gz, or a part of it, has its units by definition. */
static bool choose_native(const struct choice *choice)
{
    struct layout *layout = choice->layout;
    for (int role = 0; role <= ROLE_TIME; role++) {
        assign(choice, role, find_text(choice, role_name(role)));
        layout->columns[role].scale = 1;
    }
    layout->is_native =
        layout_has(layout, ROLE_TIME) &&
        layout_axis_count(layout, QUANTITY_ACCEL) + layout_axis_count(layout, QUANTITY_GYRO) > 0;
    /* In a row of names that has no other time, T is one; beside "Time", it is a temperature. */
    if (layout->is_native && layout->columns[ROLE_TIME].heading.text[0] == 'T')
        layout->is_native = find_text(choice, "time") == NO_COLUMN;
    if (!layout->is_native)
        layout_clear(layout, 0, ROLE_COUNT);
    return layout->is_native;
}

static int time_rank(const struct choice *choice, int index)
{
    const struct heading *heading = &choice->headings[index];
    const char *cell = cells_get(choice->row, (size_t)index);
    struct decimal number;
    if (is_clock(cell) && (heading->quantity == QUANTITY_TIME || index == 0))
        return RANK_READABLE + (heading->rank | RANK_CLOCK);
    if (heading->quantity != QUANTITY_TIME)
        return 0;
    return heading->rank + (decimal_parse(cell, 0, &number) ? RANK_READABLE : 0);
}

/* Seconds and nanoseconds side by side, both whole and the latter below a second, are one time. */
static bool is_split_time(const struct choice *choice, int index)
{
    struct decimal seconds, nanoseconds;
    return index + 1 < choice->count && choice->headings[index].scales[QUANTITY_TIME] == 1 &&
           choice->headings[index + 1].scales[QUANTITY_TIME] == 1e-9 &&
           decimal_parse(cells_get(choice->row, (size_t)index), 0, &seconds) && !seconds.mark &&
           decimal_parse(cells_get(choice->row, (size_t)index + 1), 0, &nanoseconds) &&
           decimal_value(&nanoseconds) < 1e9;
}

static void choose_time(const struct choice *choice)
{
    int best = NO_COLUMN, best_rank = 0;
    for (int i = 0; i < choice->count; i++) {
        int rank = time_rank(choice, i);
        if (rank > best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    assign(choice, ROLE_TIME, best);
    if (best != NO_COLUMN && is_split_time(choice, best))
        assign(choice, ROLE_NANOSECONDS, best + 1);
}

static const struct heading *likeliest(const struct choice *choice, int triad, enum content holds)
{
    const struct heading *best = NULL;
    for (int i = 0; i < choice->count; i++) {
        const struct heading *heading = &choice->headings[i];
        if ((int)heading->quantity != triad)
            continue;
        bool is_asked_for = heading->is_linear == (holds == CONTENT_LINEAR);
        bool same_kind = best && best->is_linear == heading->is_linear;
        if (!best || (same_kind ? heading->rank > best->rank : is_asked_for))
            best = heading;
    }
    return best;
}

static bool is_akin(const struct heading *a, const struct heading *b)
{
    return a->quantity == b->quantity && a->is_linear == b->is_linear &&
           a->is_numbered == b->is_numbered;
}

/* Numbered axes count from 0 if there is a 0, and else from 1. */
static int first_axis_number(const struct choice *choice, const struct heading *model)
{
    for (int i = 0; i < choice->count; i++)
        if (is_akin(&choice->headings[i], model) && choice->headings[i].axis == 0)
            return 0;
    return model->is_numbered;
}

static void choose_triad(const struct choice *choice, int triad, const struct heading *model)
{
    struct layout *layout = choice->layout;
    int first_number = first_axis_number(choice, model);
    for (int i = 0; i < choice->count; i++) {
        const struct heading *heading = &choice->headings[i];
        int axis = heading->axis - first_number;
        if (!is_akin(heading, model) || axis >= AXIS_COUNT)
            continue;
        int role = role_of(triad, axis);
        if (!layout_has(layout, role) || heading->rank > layout->columns[role].heading.rank)
            assign(choice, role, i);
        else if (heading->rank == model->rank)
            layout->has_rivals = true;
    }
    if (model->is_numbered && layout_axis_count(layout, triad) < AXIS_COUNT)
        layout_clear(layout, role_of(triad, 0), AXIS_COUNT);
}

/* Bare axes stand as the acceleration until the options or their values say otherwise. */
static void choose_bare(const struct choice *choice)
{
    struct layout *layout = choice->layout;
    for (int i = 0; i < choice->count; i++) {
        if (!choice->headings[i].is_bare)
            continue;
        int role = role_of(QUANTITY_ACCEL, choice->headings[i].axis);
        if (layout_has(layout, role))
            layout->has_rivals = true;
        else
            assign(choice, role, i);
        layout->is_bare = true;
    }
}

static void choose_by_meaning(const struct choice *choice, enum content holds)
{
    choose_time(choice);
    for (int triad = 0; triad < TRIAD_COUNT; triad++) {
        const struct heading *model = likeliest(choice, triad, holds);
        if (model)
            choose_triad(choice, triad, model);
    }
    if (layout_axis_count(choice->layout, QUANTITY_ACCEL) == 0 &&
        layout_axis_count(choice->layout, QUANTITY_GYRO) == 0)
        choose_bare(choice);
}

static void choose_as_told(const struct choice *choice, const char *text)
{
    int columns[ROLE_COUNT];
    struct error checked_before;
    if (!roles_parse(text, columns, &checked_before))
        return;
    for (int role = 0; role < ROLE_COUNT; role++)
        if (columns[role] >= choice->count)
            return;
    for (int role = 0; role < ROLE_COUNT; role++)
        assign(choice, role, columns[role]);
}

static int score(const struct layout *layout)
{
    int motion = 0, total = 0;
    for (int role = 0; role <= ROLE_TIME; role++) {
        const struct column *column = &layout->columns[role];
        if (!layout_has(layout, role))
            continue;
        motion += role != ROLE_TIME;
        total += 1 + (column->heading.quantity != QUANTITY_NONE && column->heading.text[0]) +
                 (column->scale != 0 && !layout->is_native);
    }
    return motion > 0 ? total : 0;
}

static void start_choice(struct layout *layout, size_t width)
{
    *layout = (struct layout){ .width = width };
    layout_clear(layout, 0, ROLE_COUNT);
}

int layout_choose(struct layout *layout, const struct heading *headings, size_t count,
                  const struct cells *first_row, const struct hints *hints)
{
    struct choice choice = { layout, headings, (int)count, first_row };
    start_choice(layout, count);
    if (*hints->columns)
        choose_as_told(&choice, hints->columns);
    else if (!choose_native(&choice))
        choose_by_meaning(&choice, hints->holds);
    layout->has_headings = true;
    layout->has_clock = layout_has(layout, ROLE_TIME) &&
                        is_clock(cells_get(first_row, (size_t)layout->columns[ROLE_TIME].index));
    return score(layout);
}

bool layout_choose_unheaded(struct layout *layout, const struct cells *first_row)
{
    bool has_clock = is_clock(cells_get(first_row, 0));
    bool has_time = first_row->count == AXIS_COUNT + 1;
    if (!has_time && (has_clock || first_row->count != AXIS_COUNT))
        return false;
    start_choice(layout, first_row->count);
    layout->is_bare = true;
    layout->has_clock = has_clock;
    if (has_time)
        layout->columns[ROLE_TIME].index = 0;
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        layout->columns[role_of(QUANTITY_ACCEL, axis)].index = axis + has_time;
    return true;
}
