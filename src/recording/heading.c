#include "recording/heading.h"

#include <string.h>

#include "canemu/sample.h"

/* What makes one column likelier than another; each outweighs all that follow. */
enum {
    RANK_GENERAL = 64,  /* the time of the row, not of one sensor in it */
    RANK_WHOLE = 32,    /* with gravity */
    RANK_EXPLICIT = 16, /* an axis by its letter, or a time by its name */
    RANK_UNIT = 8,
    RANK_CALIBRATED = 4,
    RANK_PLAIN = 2, /* no unknown words */
};

/* The words of a heading, of which those that have been explained are struck out. */
struct reading {
    struct words words;
    unsigned meanings;
    struct heading *heading;
};

static bool means(const struct reading *reading, unsigned meanings)
{
    return (reading->meanings & meanings) != 0;
}

static void strike(struct reading *reading, size_t first, size_t count)
{
    for (size_t i = first; i < first + count; i++)
        reading->words.list[i] = (struct word){ .meaning = MEANS_NOTHING };
}

/* Strikes out the last word that is in the list, and returns its first letter, or 0. */
static char take(struct reading *reading, const char *list)
{
    for (size_t i = reading->words.count; i-- > 0;) {
        char letter = reading->words.list[i].text[0];
        if (word_is_among(reading->words.list[i].text, list)) {
            strike(reading, i, 1);
            return letter;
        }
    }
    return 0;
}

static size_t count_unknown(const struct reading *reading, bool only_in_brackets)
{
    size_t count = 0;
    for (size_t i = 0; i < reading->words.count; i++) {
        const struct word *word = &reading->words.list[i];
        count += word->meaning == MEANS_UNKNOWN && (word->in_brackets || !only_in_brackets);
    }
    return count;
}

/* A g before the axis, or after "with" or "without", is not the unit: gx, g_x, gFx, "without g". */
static void explain_letter_g(struct reading *reading)
{
    struct word *list = reading->words.list;
    bool is_accel = means(reading, MEANS_ACCEL);
    for (size_t i = 0; i < reading->words.count; i++) {
        const char *next = i + 1 < reading->words.count ? list[i + 1].text : "";
        if (strcmp(list[i].text, "g") != 0)
            continue;
        if (i > 0 && list[i - 1].meaning & (MEANS_WITH | MEANS_WITHOUT)) {
            reading->meanings |= MEANS_GRAVITY;
            strike(reading, i, 1);
        } else if (word_is_among(next, "f fx fy fz force kraft")) {
            reading->meanings |= MEANS_G_FORCE;
            if (strlen(next) == 2)
                memmove(list[i + 1].text, next + 1, 2);
        } else if (!is_accel && !list[i].in_brackets && word_is_among(next, "x y z")) {
            strcpy(list[i].text, "w");
        }
    }
}

/* Returns the quantity that the unit proves, if any. */
static enum quantity take_motion_unit(struct reading *reading)
{
    struct unit_match accel = unit_find(&reading->words, QUANTITY_ACCEL);
    struct unit_match gyro = unit_find(&reading->words, QUANTITY_GYRO);
    reading->heading->scales[QUANTITY_ACCEL] =
        accel.scale == 0 && means(reading, MEANS_G_FORCE) ? 1 : accel.scale;
    reading->heading->scales[QUANTITY_GYRO] = gyro.scale;
    strike(reading, accel.first, accel.count);
    strike(reading, gyro.first, gyro.count);
    if (gyro.scale != 0)
        return gyro.is_partial ? QUANTITY_NONE : QUANTITY_GYRO;
    return accel.scale != 0 ? QUANTITY_ACCEL : QUANTITY_NONE;
}

static void take_axis(struct reading *reading)
{
    struct heading *heading = reading->heading;
    static const char *const names[AXIS_COUNT] = {
        "roll wank longitudinal langs laengs",
        "pitch nick lateral quer",
        "yaw gier vertical vertikal",
    };
    char letter = take(reading, "x y z");
    if (letter) {
        heading->axis = letter - 'x';
        return;
    }
    for (heading->axis = 0; heading->axis < AXIS_COUNT; heading->axis++)
        if (take(reading, names[heading->axis]))
            return;
    char digit = take(reading, "0 1 2 3");
    heading->is_numbered = digit != 0;
    heading->axis = digit ? digit - '0' : NO_AXIS;
}

static bool is_something_else(const struct reading *reading)
{
    return means(reading, MEANS_OTHER | MEANS_TIME) ||
           (means(reading, MEANS_GRAVITY) && !means(reading, MEANS_WITH | MEANS_WITHOUT)) ||
           (means(reading, MEANS_ACCEL) && means(reading, MEANS_ANGULAR | MEANS_SPEED));
}

static enum quantity motion_quantity(struct reading *reading, enum quantity by_unit)
{
    if (is_something_else(reading))
        return QUANTITY_NONE;
    if (means(reading, MEANS_ACCEL | MEANS_G_FORCE) != means(reading, MEANS_GYRO) &&
        by_unit == QUANTITY_NONE)
        return means(reading, MEANS_GYRO) ? QUANTITY_GYRO : QUANTITY_ACCEL;
    if (means(reading, MEANS_ANGULAR) && means(reading, MEANS_SPEED))
        return QUANTITY_GYRO;
    char letter = take(reading, "a w");
    if (by_unit != QUANTITY_NONE || !letter)
        return by_unit;
    return letter == 'a' ? QUANTITY_ACCEL : QUANTITY_GYRO;
}

static void understand_motion(struct reading *reading)
{
    struct heading *heading = reading->heading;
    heading->is_physical = (means(reading, MEANS_ANGULAR) && means(reading, MEANS_SPEED)) ||
                           words_include(&reading->words, "w omega");
    explain_letter_g(reading);
    enum quantity by_unit = take_motion_unit(reading);
    take_axis(reading);
    heading->quantity =
        heading->axis == NO_AXIS ? QUANTITY_NONE : motion_quantity(reading, by_unit);
    heading->is_linear = means(reading, MEANS_LINEAR) ||
                         (means(reading, MEANS_GRAVITY) && means(reading, MEANS_WITHOUT));
    heading->has_odd_unit = means(reading, MEANS_COUNTS) || count_unknown(reading, true) > 0;
    bool is_plain = count_unknown(reading, false) == 0;
    if (heading->quantity == QUANTITY_NONE) {
        heading->is_bare =
            heading->axis != NO_AXIS && !heading->is_numbered && is_plain &&
            heading->scales[QUANTITY_GYRO] == 0 &&
            !means(reading, ~(unsigned)(MEANS_UNKNOWN | MEANS_NOTHING | MEANS_RAW | MEANS_COUNTS));
        return;
    }
    heading->rank = RANK_WHOLE * !heading->is_linear + RANK_EXPLICIT * !heading->is_numbered +
                    RANK_UNIT * (heading->scales[heading->quantity] != 0) +
                    RANK_CALIBRATED * !means(reading, MEANS_RAW | MEANS_COUNTS) +
                    RANK_PLAIN * is_plain +
                    means(reading, MEANS_ACCEL | MEANS_GYRO | MEANS_ANGULAR);
}

/* A time is named as one, or is a lone "t", a lone unit, or both. */
static bool understand_time(struct reading reading)
{
    struct heading *heading = reading.heading;
    struct unit_match unit = unit_find(&reading.words, QUANTITY_TIME);
    heading->scales[QUANTITY_TIME] = unit.scale;
    strike(&reading, unit.first, unit.count);
    bool is_named = means(&reading, MEANS_TIME);
    bool is_hinted = take(&reading, "t date datum") || (unit.scale != 0 && unit.scale <= 1);
    bool is_alone = count_unknown(&reading, false) == 0 &&
                    !means(&reading, ~(unsigned)(MEANS_UNKNOWN | MEANS_NOTHING));
    if (means(&reading, MEANS_OTHER) || !(is_named || (is_hinted && is_alone)))
        return false;
    heading->quantity = QUANTITY_TIME;
    heading->has_odd_unit = means(&reading, MEANS_TICKS | MEANS_COUNTS);
    bool is_general = !means(&reading, MEANS_ACCEL | MEANS_GYRO | MEANS_RAW);
    heading->rank =
        RANK_GENERAL * is_general + RANK_UNIT * (unit.scale != 0) + RANK_EXPLICIT * is_named;
    return true;
}

void heading_understand(struct heading *heading)
{
    struct heading understood = { .quantity = QUANTITY_NONE, .axis = NO_AXIS };
    memcpy(understood.text, heading->text, sizeof understood.text);
    struct reading reading = { .heading = &understood };
    words_split(heading->text, &reading.words);
    for (size_t i = 0; i < reading.words.count; i++)
        reading.meanings |= reading.words.list[i].meaning;
    if (!understand_time(reading))
        understand_motion(&reading);
    *heading = understood;
}
