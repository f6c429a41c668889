/* Looks: named sets of mbcolor's options. */
#pragma once

#include <stdbool.h>

struct look {
    const char *name, *character;
    const char *const *options; /* each is followed by its value, and the last by NULL */
};

/* Ends with a zeroed entry. */
extern const struct look looks[];

/* Names ignore case. Returns NULL if there is none. */
const struct look *look_find(const char *name);

/* True if the look replaces an option given before it: one that it holds or, if it is a second
 * look, any but --depth. NULL holds none. */
bool look_undoes(const struct look *look, bool second, const char *flag);
