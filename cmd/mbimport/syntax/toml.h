/* As much of TOML as location files use: tables, dotted keys, and all four kinds of string. */
#pragma once

#include "common/text/source.h"

/* Gets a key with the names of its tables before it, as in "location.real", and the text of its
 * value without quotes. Escapes stay as they are, and so does an array. */
typedef bool toml_visitor(void *context, const char *key, char *value, struct fault *fault);

bool toml_read(struct source *source, toml_visitor *visit, void *context, struct fault *fault);
