/* The formats of pictures that may hold a view. Each reads a file from its first byte on. */
#pragma once

#include "cmd/mbimport/location/import.h"

bool import_png(struct import *import, FILE *file, struct fault *fault);
bool import_jpeg(struct import *import, FILE *file, struct fault *fault);
bool import_gif(struct import *import, FILE *file, struct fault *fault);
bool import_exr(struct import *import, FILE *file, struct fault *fault);
