/* Reading the value of a key. Each function names the key in a fault. */
#pragma once

#include "cmd/mbimport/location/location.h"

bool read_number(char **place, const char *key, const char *text, struct fault *fault);
bool read_length(char **place, const char *key, const char *text, struct fault *fault);
bool read_real(double *place, const char *key, const char *text, struct fault *fault);
bool read_whole(uint32_t *place, uint32_t min, uint32_t max, const char *key, const char *text,
                struct fault *fault);
bool read_side(uint32_t *place, const char *key, const char *text, struct fault *fault);

/* Takes true, false, 1 or 0. */
bool read_switch(bool *place, const char *key, const char *text, struct fault *fault);

/* A switch for the exponential map of Kalles Fraktaler and Fraktaler 3, which is of one octave. */
bool read_exp_map(struct view *view, const char *key, const char *text, struct fault *fault);

/* Sets the one step of the formula to this power, which must be one of ours. */
bool read_power(struct location *location, const char *key, const char *text, struct fault *fault);

/* A limit past our largest becomes that, with a warning. */
bool read_limit(struct location *location, const char *key, const char *text, struct fault *fault);

/* The same as read_number(), for a key that must not come twice. */
bool read_once(char **place, const char *key, const char *text, struct fault *fault);

/* Sets the extent to `unzoomed` over the zoom. */
bool read_zoom(struct location *location, double unzoomed, const char *key, const char *text,
               struct fault *fault);

/* Sets the escape radius. */
bool read_bailout(struct view *view, const char *key, const char *text, struct fault *fault);

/* Most programs save a bailout in every file, as their choice of quality, and we make our own.
 * But a radius under 2 can cut the set. `least` is that radius as the program counts it. */
enum { SAFE_RADIUS = 2, SAFE_SQUARED_RADIUS = 4 };
bool warn_of_small_bailout(struct location *location, double least, const char *key,
                           const char *text);

/* A fault that names the first of these keys whose part of the location is missing. */
bool require_place(const struct location *location, const char *re, const char *im,
                   const char *zoom, struct fault *fault);

/* Sets what a file left out as its program would: the centre at x on the real axis, and zoom 1. */
void fill_defaults(struct location *location, const char *x, double unzoomed, uint32_t limit);

/* A fault, saying that we do not draw `what`, unless the value is zero or false. */
bool require_zero(const char *what, const char *key, const char *text, struct fault *fault);

/* A formula under another program's name. A table of these ends with a zeroed entry. */
struct formula_name {
    const char *name;
    struct formula_step step;
};

bool read_formula_name(struct location *location, const struct formula_name *table, const char *key,
                       const char *text, struct fault *fault);

/* A key that we do not know may move the view. It is a fault where it leaves the format in doubt,
 * and a warning where the file is surely that program's, but perhaps a later version's. */
bool refuse_unknown(const char *program, const char *key, struct fault *fault);
bool warn_of_unknown(struct location *location, const char *key);

/* Text with no key is often the end of a value that a mail program wrapped. This is true of such
 * ends as "00", "/0.156" and "e-7". */
bool is_piece_of_number(const char *text);

/* The fault for such a piece, where the view depends on the value before it. */
bool refuse_broken_number(const char *piece, struct fault *fault);

/* Warns of any other text with no key. Only the first is named, as it may be a whole letter. */
bool warn_of_stray(struct location *location, const char *text);

/* To be called for each key that the view depends on, so that no value of it is lost unseen. */
void warn_if_repeated(struct location *location, const char *key);

/* Keys that people add to say what a location is, for is_among(). */
#define CAPTION_KEYS "name title author comment* description note* date source url"
