/* A film: the frames from one view to another. */
#pragma once

#include "common/view/request.h"

#define MAX_FRAMES 1000000000u

struct film {
    struct view first, last; /* of one size, formula and axis */
    uint32_t frames;
    bool ease;
};

/* The options as they were given. Zero and NULL stand for those that were not. */
struct film_request {
    const char *to;
    uint32_t frames;
    double pace;
    bool ease;
};

extern const struct option film_options[];

/* Reads the value of --to, as option_text does. */
option_reader option_view_line;

/* `view_words` are the view options that give the first frame. */
bool film_resolve(struct film *film, const struct film_request *request,
                  const struct words *view_words, struct fault *fault);

/* How long the way between two views seems, in octaves of a zoom; 1 or more. */
double film_length(const struct view *from, const struct view *to);

/* The frames that the request gives to a film of that length. */
uint32_t film_frames(const struct film_request *request, double length);

/* False if no frames can lead from one view to the other. */
bool film_can_join(const struct view *first, const struct view *last, struct fault *fault);

/* Returns the view, to free, of a frame counted from 0. */
struct view film_frame(const struct film *film, uint32_t frame);

/* Returns the text, to free, that film_parse() reads back. It needs no quoting within quotes. */
char *film_text(const struct film *film);
bool film_parse(struct film *film, const char *text, struct fault *fault);

void film_free(struct film *film);
