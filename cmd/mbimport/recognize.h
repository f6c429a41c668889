/* Finding the views in a file, whose format is recognised by its content. */
#pragma once

#include "cmd/mbimport/location/import.h"

/* Reads the file and closes it. A fault is of the file as a whole. */
bool import_file(struct import *import, FILE *file, const char *name, struct fault *fault);
