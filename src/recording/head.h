/* Finds the table below a file's titles and comments: its separator, headings and first row. */
#ifndef RECORDING_HEAD_H
#define RECORDING_HEAD_H

#include "recording/layout.h"
#include "recording/lines.h"

/* Where there are headings, it reads no further than the first row, and so waits for no more. */
bool head_read(struct lines *lines, const struct hints *hints, struct layout *layout,
               struct error *error);

#endif
