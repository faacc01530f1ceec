/* The options that `run` and `sim` share, which fill a plan. */
#ifndef CLI_PLAN_OPTIONS_H
#define CLI_PLAN_OPTIONS_H

#include "cli/arguments.h"

extern const struct option plan_options[];

/* Adds the operands as devices, and refuses options that do not go together. */
bool plan_options_finish(struct arguments *arguments, struct error *error);

/* Explains DEVICE, channels and expressions. */
void plan_options_print_help(void);

#endif
