#include "log/log.h"

#include <stdarg.h>
#include <stdio.h>

void log_print(enum priority priority, const char *format, ...)
{
    struct error message;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message.text, sizeof message.text, format, arguments);
    va_end(arguments);
    /* One call, so that a command that shares standard error cannot split the line. */
    fprintf(stderr, "canemu: %s%s\n", priority == PRIORITY_WARNING ? "warning: " : "",
            message.text);
}

static void emit_warning(void *context, const char *text)
{
    (void)context;
    log_print(PRIORITY_WARNING, "%s", text);
}

const struct warnings log_warnings = { .emit = emit_warning };
