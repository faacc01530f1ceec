#include "recording/cells.h"

#include <string.h>

#define NO_BREAK_SPACE "\u00A0"

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool separates(char c, char separator)
{
    return c == separator || (separator == ' ' && c == '\t');
}

static char *trim(char *start, char *end)
{
    for (;;) {
        if (end > start && is_blank(end[-1]))
            end--;
        else if (end - start >= 2 && memcmp(end - 2, NO_BREAK_SPACE, 2) == 0)
            end -= 2;
        else if (end > start && is_blank(*start))
            start++;
        else if (end - start >= 2 && memcmp(start, NO_BREAK_SPACE, 2) == 0)
            start += 2;
        else
            break;
    }
    *end = '\0';
    return start;
}

/* Copies a quoted text over its opening quote. Returns what follows the closing one. */
static char *unquote(char *at, char **end)
{
    for (at++; *at; at++) {
        if (*at == '"' && *++at != '"')
            break;
        *(*end)++ = *at;
    }
    return at;
}

/* Leaves *cursor at the next cell, or NULL after the last. */
static const char *take_cell(char **cursor, char separator)
{
    char *at = *cursor;
    while (is_blank(*at) && (separator == ' ' || *at != separator))
        at++;
    char *start = at, *end = at;
    if (*at == '"')
        at = unquote(at, &end);
    while (*at && !separates(*at, separator))
        *end++ = *at++;
    *cursor = *at ? at + 1 : NULL;
    return trim(start, end);
}

bool cells_split(char *line, char separator, struct cells *cells)
{
    cells->count = cells->filled = 0;
    for (size_t column = 0; line; column++) {
        const char *text = take_cell(&line, separator);
        if (column < CELLS_MAX)
            cells->text[column] = text;
        if (!*text)
            continue;
        if (column >= CELLS_MAX)
            return false;
        cells->count = column + 1;
        cells->filled++;
    }
    return true;
}

size_t cells_comment_mark(const char *line, char separator)
{
    const char *at = line;
    while (*at == ' ')
        at++;
    if (*at == '#' || *at == '%' || (*at == ';' && separator != ';') ||
        (at[0] == '/' && at[1] == '/'))
        return strspn(line, separator == ';' ? " #%/" : " #%/;");
    return 0;
}
