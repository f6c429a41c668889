/* The name that a mistyped word was most likely meant to be. */
#pragma once

#include <stddef.h>

/* Start with {.typed = word}, offer it every name that would work, then take the hint. */
struct nearest {
    const char *typed;
    char name[48]; /* the best so far; empty while none is near */
    unsigned cost;
};

/* Case, dashes and underscores do not count. Of names that are equally near, the first stays. */
void nearest_offer(struct nearest *nearest, const char *name);

/* Offers each name in a list such as "a|b|c", "a, b" or "a b". */
void nearest_offer_list(struct nearest *nearest, const char *names);

/* " (did you mean NAME?)", to follow the quoted word in a message; empty if no name is near. */
struct hint {
    char text[80];
};
struct hint nearest_hint(const struct nearest *nearest);

/* The hint for one list. */
struct hint hint_among(const char *typed, const char *names);
