/* Text as people save it (BOM, UTF-16, Windows-1252, CRLF or CR), as UTF-8 with LF. */
#ifndef TEXT_DECODE_H
#define TEXT_DECODE_H

#include <stddef.h>

#include "canemu/error.h"

/* Both return a NUL-terminated text that the caller frees, or NULL for what is not text. */
char *text_decode(const void *bytes, size_t size, struct error *error);

/* Refuses a file beyond the limit without reading the rest. The error names the file. */
char *text_read_file(const char *path, size_t limit_bytes, struct error *error);

#endif
