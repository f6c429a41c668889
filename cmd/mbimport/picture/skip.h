/* Passing over a part of a picture that holds no location. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* Reads the bytes, as a pipe cannot seek. Returns false if the file ends first. */
bool skip_bytes(FILE *file, size_t size);
