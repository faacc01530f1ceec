/* The sample rate and the units that the lines above a table state. */
#ifndef RECORDING_PREAMBLE_H
#define RECORDING_PREAMBLE_H

#include "recording/units.h"

/* All zero before the first line. */
struct preamble {
    double rate_hz;
    int certainty;
    bool is_contradictory;
    double scales[TRIAD_COUNT]; /* 0 where no unit is stated */
};

void preamble_read(struct preamble *preamble, const char *line);

/* 0 when no rate is stated, or two that disagree. */
double preamble_rate_hz(const struct preamble *preamble);

#endif
