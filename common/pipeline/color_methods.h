/* The colouring methods, as far as programs other than mbcolor must know them. */
#pragma once

struct color_method {
    const char *name, *summary;
    const char *extra; /* the channel that it reads besides mu, or NULL */
};

/* Starts with the default, and ends with a zeroed entry. */
extern const struct color_method color_methods[];

/* Names ignore case. Returns NULL if there is none. */
const struct color_method *color_method_find(const char *name);
