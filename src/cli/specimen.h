/* One device, booted with nobody listening, for a subcommand that describes it. */
#ifndef CLI_SPECIMEN_H
#define CLI_SPECIMEN_H

#include "canemu/node.h"
#include "cli/arguments.h"
#include "setup/outcome.h"

/* The device is the only operand, with its state from the plan's folder if there is one. */
enum outcome specimen_describe(struct arguments *arguments,
                               enum outcome (*describe)(const struct node *node,
                                                        struct error *error),
                               struct error *error);

#endif
