/* What was inferred about a file, as the clauses of one line. */
#ifndef RECORDING_NOTES_H
#define RECORDING_NOTES_H

#include "canemu/util.h"

struct notes {
    char text[768];
};

void notes_add(struct notes *notes, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
