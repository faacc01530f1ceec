#include "support/memory_file.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/test.h"

struct memory_file memory_file_create(const void *bytes, size_t size)
{
    struct memory_file file = { .fd = memfd_create("test", MFD_CLOEXEC) };
    assert_true(file.fd >= 0);
    assert_int_equal(write(file.fd, bytes, size), size);
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.fd);
    return file;
}
