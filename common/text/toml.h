/* As much of TOML as locations and palettes use: tables, dotted keys, and every kind of string. */
#pragma once

#include "common/text/source.h"

/* Gets a key with the names of its tables before it, as in "location.real", and the text of its
 * value without quotes. Escapes stay as they are, and so does an array. Each table of an array of
 * tables is announced by the array's key with a NULL value. */
typedef bool toml_visitor(void *context, const char *key, char *value, struct fault *fault);

bool toml_read(struct source *source, toml_visitor *visitor, void *context, struct fault *fault);
