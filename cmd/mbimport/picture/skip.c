#include "cmd/mbimport/picture/skip.h"

#include "common/base/fault.h"

bool skip_bytes(FILE *file, size_t size)
{
    char unused[1 << 14];
    while (size && fread(unused, MIN(size, sizeof unused), 1, file) == 1)
        size -= MIN(size, sizeof unused);
    return !size;
}
