/* A file that has a path but lives in memory, so that a test leaves nothing behind. */
#ifndef TESTS_SUPPORT_MEMORY_FILE_H
#define TESTS_SUPPORT_MEMORY_FILE_H

#include <stddef.h>

struct memory_file {
    int fd; /* the test closes it */
    char path[32];
};

struct memory_file memory_file_create(const void *bytes, size_t size);

#endif
