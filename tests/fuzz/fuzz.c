#include "fuzz/fuzz.h"

#include <sys/mman.h>
#include <unistd.h>

char *fuzz_text(const uint8_t *bytes, size_t size)
{
    char *text = strndup((const char *)bytes, size);
    require(text);
    return text;
}

FILE *fuzz_sink(void)
{
    static FILE *sink;
    if (!sink)
        sink = fopencookie(NULL, "w", (cookie_io_functions_t){ 0 });
    require(sink);
    return sink;
}

static void look_at_warning(void *context, const char *text)
{
    (void)context;
    require(strlen(text) > 0);
}

const struct warnings fuzz_warnings = { .emit = look_at_warning };

void require_reason(const struct error *error)
{
    size_t length = strnlen(error->text, sizeof error->text);
    require(length > 0 && length < sizeof error->text);
}

struct recording *fuzz_open_recording(struct recording_request *request, struct choices file,
                                      struct error *error)
{
    int fd = memfd_create("recording", 0);
    require(fd >= 0 && write(fd, file.bytes, file.size) == (ssize_t)file.size);
    for (size_t i = 0; i < RECORDING_MAX_FILES; i++)
        snprintf(request->paths[i], PATH_MAX, "/proc/self/fd/%d", fd);
    struct recording *recording =
        recording_open(request, RECORDING_VIRTUAL_TIME, NULL, &fuzz_warnings, error);
    close(fd);
    return recording;
}
