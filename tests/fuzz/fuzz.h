/* What the libFuzzer targets share. */
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline FILE *open_bytes(const uint8_t *data, size_t size)
{
    return fmemopen((void *)data, size, "r");
}
