#include "recording/preamble.h"

#include <stdio.h>
#include <string.h>

#include "recording/decimal.h"
#include "recording/options.h"

#define DIGITS "0123456789"

enum {
    LABEL_SIZE = 48, /* of the text before a number that can be its label */
    NUMBER_SIZE = 24,
    UNIT_SIZE = 16,
};

enum certainty {
    NOT_A_RATE,
    SOME_FREQUENCY, /* "at 100 Hz" */
    SAMPLE_RATE,
};

/* A number, and the words on either side of it. */
struct statement {
    char label[LABEL_SIZE];
    struct words before, after;
    double value;
};

static bool has_unit(const struct statement *statement, const char *list)
{
    const struct words *after = &statement->after;
    return words_include(&statement->before, list) ||
           (after->count > 0 && word_is_among(after->list[0].text, list));
}

static double period_rate_hz(const struct statement *statement)
{
    struct unit_match unit = unit_find(&statement->after, QUANTITY_TIME);
    if (unit.scale == 0 || unit.first > 0)
        unit = unit_find(&statement->before, QUANTITY_TIME);
    double period_s = statement->value * unit.scale;
    return period_s > 0 ? 1 / period_s : 0;
}

static enum certainty judge(const struct statement *statement, double *rate_hz)
{
    const struct words *label = &statement->before;
    if (words_include(label,
                      "filter cutoff cut bandwidth bandbreite grenzfrequenz lowpass highpass pass "
                      "lpf hpf dlpf baud bit cpu clock mag magnetometer gps excitation"))
        return NOT_A_RATE;
    bool of_samples =
        words_include(label, "sample samples sampling update output data log logging");
    if (words_include(label, "dt abtastintervall abtastzeit messintervall") ||
        (of_samples && words_include(label, "interval period"))) {
        *rate_hz = period_rate_hz(statement);
        return SAMPLE_RATE;
    }
    bool in_khz =
        has_unit(statement, "khz") || (has_unit(statement, "k") && !words_include(label, "k"));
    bool in_hz = in_khz || has_unit(statement, "hz sps");
    if (!in_hz && has_unit(statement, "ms us")) /* "Sampling rate: 10 ms" */
        *rate_hz = period_rate_hz(statement);
    else
        *rate_hz = statement->value * (in_khz || strstr(statement->label, "kHz") ? 1e3 : 1);
    if (words_include(label, "fs odr abtastrate abtastfrequenz messrate messfrequenz datenrate") ||
        strstr(statement->label, "采样率") || strstr(statement->label, "采样频率") ||
        (of_samples && words_include(label, "rate frequency freq")))
        return SAMPLE_RATE;
    bool is_lone_word = label->count == 1 && words_include(label, "rate frequency");
    return in_hz || is_lone_word ? SOME_FREQUENCY : NOT_A_RATE;
}

static void weigh(struct preamble *preamble, const struct statement *statement)
{
    double rate_hz = 0;
    int certainty = judge(statement, &rate_hz);
    if (certainty == NOT_A_RATE || certainty < preamble->certainty ||
        rate_hz < RECORDING_MIN_RATE_HZ || rate_hz > RECORDING_MAX_RATE_HZ)
        return;
    preamble->is_contradictory = certainty == preamble->certainty &&
                                 (preamble->is_contradictory || rate_hz != preamble->rate_hz);
    preamble->rate_hz = rate_hz;
    preamble->certainty = certainty;
}

static size_t number_length(const char *text)
{
    size_t length = strspn(text, DIGITS);
    if ((text[length] == '.' || text[length] == ',') && strspn(text + length + 1, DIGITS) > 0)
        length += 1 + strspn(text + length + 1, DIGITS);
    if (text[length] == 'e' || text[length] == 'E') {
        size_t sign = text[length + 1] == '-' || text[length + 1] == '+';
        size_t digits = strspn(text + length + 1 + sign, DIGITS);
        length += digits > 0 ? 1 + sign + digits : 0;
    }
    return length;
}

static void read_statement(struct preamble *preamble, const char *label, const char *number,
                           size_t length)
{
    struct statement statement;
    char digits[NUMBER_SIZE], unit[UNIT_SIZE];
    struct decimal decimal;
    if (number - label >= LABEL_SIZE)
        label = number - (LABEL_SIZE - 1);
    snprintf(statement.label, sizeof statement.label, "%.*s", (int)(number - label), label);
    snprintf(digits, sizeof digits, "%.*s", (int)length, number);
    snprintf(unit, sizeof unit, "%.*s", UNIT_SIZE - 1, number + length);
    /* "1,000 Hz" could be either of two rates. */
    if (!decimal_parse(digits, 0, &decimal) || (decimal.might_be_groups && decimal.mark == ','))
        return;
    statement.value = decimal_value(&decimal);
    words_split(statement.label, &statement.before);
    words_split(unit, &statement.after);
    weigh(preamble, &statement);
}

/* A unit after a number belongs to it. A 2 may also be the square of the unit before. */
static bool follows_number(const struct words *words, struct unit_match unit, int triad)
{
    const char *before = unit.first > 0 ? words->list[unit.first - 1].text : "";
    return strspn(before, DIGITS) > 0 && (triad == QUANTITY_ACCEL || strcmp(before, "2") != 0);
}

/* "Units: m/s^2, deg/s", but not "Range: 16 g" or "Unit: 2048 counts per g". */
static void read_units(struct preamble *preamble, const char *line)
{
    struct words words;
    words_split(line, &words);
    if (!words_include(&words, "unit units einheit einheiten") ||
        words_include(&words, "range scale sensitivity resolution count counts lsb serial"))
        return;
    for (int triad = 0; triad < TRIAD_COUNT; triad++) {
        struct unit_match unit = unit_find(&words, (enum quantity)triad);
        while (follows_number(&words, unit, triad)) {
            words.list[unit.first].text[0] = '\0';
            unit = unit_find(&words, (enum quantity)triad);
        }
        if (unit.scale != 0 && !unit.is_partial)
            preamble->scales[triad] = unit.scale;
    }
}

void preamble_read(struct preamble *preamble, const char *line)
{
    read_units(preamble, line);
    for (const char *number; (number = strpbrk(line, DIGITS));) {
        size_t length = number_length(number);
        read_statement(preamble, line, number, length);
        line = number + length;
    }
}

double preamble_rate_hz(const struct preamble *preamble)
{
    return preamble->is_contradictory ? 0 : preamble->rate_hz;
}
