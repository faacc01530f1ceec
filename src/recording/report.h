/* Says how a file was read. */
#ifndef RECORDING_REPORT_H
#define RECORDING_REPORT_H

#include <stdio.h>

#include "recording/reader.h"

void report_write(const struct reader *reader, FILE *report);

#endif
