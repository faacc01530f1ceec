/* The sample rate that the lines above a table state. */
#ifndef RECORDING_PREAMBLE_H
#define RECORDING_PREAMBLE_H

#include <stdbool.h>

/* All zero before the first line. */
struct preamble {
    double rate_hz;
    int certainty;
    bool is_contradictory;
};

void preamble_read(struct preamble *preamble, const char *line);

/* 0 when no rate is stated, or two that disagree. */
double preamble_rate_hz(const struct preamble *preamble);

#endif
