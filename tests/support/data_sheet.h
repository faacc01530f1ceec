/* Imports an EDS from a text, and keeps what came of it. */
#ifndef TESTS_SUPPORT_DATA_SHEET_H
#define TESTS_SUPPORT_DATA_SHEET_H

#include "support/rig.h"

/* A section that describes an entry, with more keys in `rest`. */
#define EDS_ENTRY(address, type, access, rest)                                                     \
    "[" address "]\nParameterName=Entry\nDataType=" type "\nAccessType=" access "\n" rest "\n"
#define EDS_RECORD(index) "[" index "]\nParameterName=Group\nObjectType=9\n"
#define EDS_ARRAY(index)  "[" index "]\nParameterName=Group\nObjectType=8\n"

struct data_sheet {
    const char *yaml;     /* or "" */
    const char *warnings; /* a line each */
    const char *error;    /* or "" */
};

/* The file is named a.eds. The result lasts until the next call. */
struct data_sheet data_sheet_import(const char *text);

/* Adds to the end of the sections what a clean file needs besides: [DeviceInfo], the mandatory
 * objects and the lists. The import must succeed. */
struct data_sheet data_sheet_complete(const char *sections);

/* The device that those sections describe. */
struct rig *data_sheet_run(const char *sections, uint32_t id);

#endif
