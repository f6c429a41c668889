/* Looks: named sets of mbcolor's options. */
#pragma once

struct look {
    const char *name, *character;
    const char *const *options; /* each is followed by its value, and the last by NULL */
};

/* Ends with a zeroed entry. */
extern const struct look looks[];

/* Names ignore case. Returns NULL if there is none. */
const struct look *look_find(const char *name);
