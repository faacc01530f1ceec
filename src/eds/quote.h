/* Users' text within YAML. */
#ifndef EDS_QUOTE_H
#define EDS_QUOTE_H

#include "text/buffer.h"

/* Adds valid UTF-8 as a scalar that any reader takes for that text, within braces too. */
void quote_add(struct buffer *yaml, const char *text);

#endif
