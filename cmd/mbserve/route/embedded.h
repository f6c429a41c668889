/* The files of the folder explorer, which .make/embed.sh turns into C. */
#pragma once

#include <stddef.h>

struct embedded_file {
    const char *path; /* within that folder, such as "/panel/save.js" */
    const unsigned char *bytes;
    size_t size;
};

/* It ends with a zeroed entry. */
extern const struct embedded_file embedded_files[];
