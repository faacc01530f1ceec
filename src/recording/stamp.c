#include "recording/stamp.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MINUTE_S = 60,
    HOUR_S = 3600,
    MAX_FIELD_DIGITS = 4,
    MONTH_NAME_LENGTH = 3,
};

static bool take_field(const char **at, int *value)
{
    int count = 0;
    for (*value = 0; isdigit((unsigned char)**at) && count < MAX_FIELD_DIGITS; count++)
        *value = *value * 10 + (*(*at)++ - '0');
    return count > 0;
}

static bool take_one_of(const char **at, const char *characters)
{
    if (!**at || !strchr(characters, **at))
        return false;
    ++*at;
    return true;
}

static bool take_word(const char **at, const char *word)
{
    if (strncasecmp(*at, word, strlen(word)) != 0)
        return false;
    *at += strlen(word);
    return true;
}

static bool take_month_name(const char **at, int *month)
{
    static const char names[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (int i = 0; i < 12; i++) {
        if (strncasecmp(*at, names + i * MONTH_NAME_LENGTH, MONTH_NAME_LENGTH) == 0) {
            while (isalpha((unsigned char)**at))
                ++*at;
            *month = i + 1;
            return true;
        }
    }
    return false;
}

static bool is_date(int month, int day)
{
    return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/* Counts years from March, which puts the leap day at their end. */
static int64_t days_since_1970(int year, int month, int day)
{
    const int days_before_1970 = 719469;
    int64_t years = (year < 100 ? year + 2000 : year) - (month <= 2);
    int months = (month + 9) % 12;
    return years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day -
           days_before_1970;
}

static bool set_days(struct stamp *stamp, int year, int month, int day, bool may_be_swapped)
{
    bool as_written = is_date(month, day);
    bool swapped = may_be_swapped && is_date(day, month);
    int64_t written_days = days_since_1970(year, month, day);
    int64_t swapped_days = days_since_1970(year, day, month);
    stamp->days[0] = as_written ? written_days : swapped_days;
    stamp->days[1] = swapped ? swapped_days : written_days;
    return as_written || swapped;
}

static bool take_date(const char **at, struct stamp *stamp)
{
    int first, month, last;
    if (!take_field(at, &first) || !(take_one_of(at, "-/. ") || take_word(at, "年")))
        return false;
    bool is_named = take_month_name(at, &month);
    bool has_dots = (*at)[-1] == '.';
    if (!(is_named || take_field(at, &month)) ||
        !(take_one_of(at, "-/. ") || take_word(at, "月")) || !take_field(at, &last) ||
        !(take_one_of(at, "Tt _,/-") || take_word(at, "日") || !**at))
        return false;
    *at += strspn(*at, " ");
    if (first > 31)
        return set_days(stamp, first, month, last, false);
    return set_days(stamp, last, month, first, !is_named && !has_dots);
}

/* "0 days 00:00:01.5" is a duration. */
static bool take_day_count(const char **at, struct stamp *stamp)
{
    int days;
    if (!take_field(at, &days) || !take_word(at, " days "))
        return false;
    stamp->days[0] = stamp->days[1] = days;
    return true;
}

/* Up to three digits after a colon are milliseconds, which some tools do not pad. */
static void take_fraction(const char **at, struct stamp *stamp)
{
    const char *start = *at;
    int milliseconds;
    bool is_long = **at == ':' && strspn(*at + 1, "0123456789") > 3;
    if (take_one_of(at, is_long ? ":" : ".,")) {
        double scale = 0.1;
        for (; isdigit((unsigned char)**at); ++*at) {
            stamp->fraction += scale * (**at - '0');
            scale /= 10;
        }
    } else if (take_one_of(at, ":") && take_field(at, &milliseconds)) {
        stamp->fraction = milliseconds / 1e3;
    } else {
        *at = start;
    }
}

static bool take_clock(const char **at, bool has_date, struct stamp *stamp)
{
    const char *marks = has_date ? ":.-" : ":";
    int first, second, third = 0;
    if (!take_field(at, &first) || !take_one_of(at, marks) || !take_field(at, &second))
        return false;
    bool has_third = take_one_of(at, marks);
    if ((has_third && !take_field(at, &third)) || second >= MINUTE_S || third > MINUTE_S)
        return false;
    bool has_hours = has_third || has_date;
    stamp->seconds =
        has_hours ? first * HOUR_S + second * MINUTE_S + third : first * MINUTE_S + second;
    if (!has_date)
        stamp->wraps_s = has_hours ? DAY_S : HOUR_S;
    take_fraction(at, stamp);
    return true;
}

static void take_half_of_day(const char **at, struct stamp *stamp)
{
    *at += strspn(*at, " ");
    bool is_afternoon = take_word(at, "pm");
    if (is_afternoon || take_word(at, "am"))
        stamp->seconds = stamp->seconds % (DAY_S / 2) + (is_afternoon ? DAY_S / 2 : 0);
}

static bool take_zone(const char **at, struct stamp *stamp)
{
    *at += strspn(*at, " ");
    if (!take_word(at, "z") && !take_word(at, "utc"))
        take_word(at, "gmt");
    int sign = **at == '-' ? -1 : 1;
    if (!take_one_of(at, "+-"))
        return true;
    const char *start = *at;
    int hours, minutes = 0;
    if (!take_field(at, &hours))
        return false;
    if (*at - start > 2) {
        minutes = hours % 100;
        hours /= 100;
    } else if (take_one_of(at, ":") && !take_field(at, &minutes)) {
        return false;
    }
    stamp->seconds -= sign * (hours * HOUR_S + minutes * MINUTE_S);
    return true;
}

bool stamp_parse(const char *text, struct stamp *stamp)
{
    *stamp = (struct stamp){ 0 };
    const char *at = text;
    bool has_date = strstr(text, " days ") ? take_day_count(&at, stamp) : take_date(&at, stamp);
    if (!has_date)
        at = text;
    if (!take_clock(&at, has_date, stamp))
        return false;
    take_half_of_day(&at, stamp);
    return take_zone(&at, stamp) && !*at;
}

bool stamp_is_clock(const char *text)
{
    struct stamp stamp;
    return stamp_parse(text, &stamp);
}

bool stamp_is_date(const char *text)
{
    struct stamp stamp;
    return take_date(&text, &stamp) && !*text;
}

/* Whichever way round day and month are, the next row is on the nearest day. */
static int64_t days_between(const struct stamp *from, const struct stamp *to)
{
    int64_t day_first = to->days[0] - from->days[0];
    int64_t month_first = to->days[1] - from->days[1];
    return llabs(day_first) <= llabs(month_first) ? day_first : month_first;
}

int64_t stamp_seconds_between(const struct stamp *from, const struct stamp *to)
{
    int64_t seconds = to->seconds - from->seconds;
    if (!to->wraps_s && !from->wraps_s)
        return seconds + days_between(from, to) * DAY_S;
    return seconds < -to->wraps_s * 3 / 4 ? seconds + to->wraps_s : seconds;
}
