/* A place as another program gives it, and the view that shows it. */
#pragma once

#include "common/base/fault.h"
#include "common/math/precise.h"
#include "common/view/view.h"

/* Zero and NULL stand for what the file does not say. */
struct location {
    struct view view; /* its span is the width on the plane */
    char *extent;     /* the height on the plane; one of the two must be known */
};

/* The size that the user asks for; a side may be 0. */
struct size {
    uint32_t width, height;
};

/* Each reads the value of a key, and names the key in a fault. */
bool read_number(char **place, const char *key, const char *text, struct fault *fault);
bool read_length(char **place, const char *key, const char *text, struct fault *fault);
bool read_real(double *place, const char *key, const char *text, struct fault *fault);
bool read_limit(struct location *location, const char *key, const char *text, struct fault *fault);

/* The same as read_number(), for a key that must not come twice. */
bool read_once(char **place, const char *key, const char *text, struct fault *fault);

/* Sets the extent to `unzoomed` over the zoom. */
bool read_zoom(struct location *location, double unzoomed, const char *key, const char *text,
               struct fault *fault);

/* A fault, saying that we do not draw `what`, unless the value is `usual`. */
bool require(double usual, const char *what, const char *key, const char *text,
             struct fault *fault);

struct fixed_value {
    const char *key;
    double usual;
    const char *otherwise; /* what we do not draw */
};

/* require() for the table's entry of that key, if it has one. */
bool require_fixed(const struct fixed_value *table, size_t count, const char *key, const char *text,
                   struct fault *fault);

/* Sets a length to a number that was worked out. */
void set_length(char **place, const mpfr_t value);

/* The view holds all of the location, in its shape unless both sides are asked for. */
bool location_view(const struct location *location, struct size asked, struct view *view,
                   struct fault *fault);

void location_free(struct location *location);
