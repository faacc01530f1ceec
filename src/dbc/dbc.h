/* Writes a DBC file of what a device sends cyclically. */
#ifndef DBC_DBC_H
#define DBC_DBC_H

#include <stdio.h>

#include "canemu/error.h"
#include "canemu/node.h"

/* Describes the node as it is set up now. False, with nothing written, when out of memory. */
bool dbc_write(const struct node *node, FILE *out, const struct warnings *warnings,
               struct error *error);

#endif
