/* Films: mbseq goes before the stages of a picture and, for a zoom, mbzoom among them. */
#pragma once

#include "common/pipeline/render_request.h"

/* Zero and NULL stand for options that were not given. */
struct film_settings {
    const char *to, *through;
    double seconds;
    bool ease, exact;
};

extern const struct option film_job_options[];

bool is_film(const struct film_settings *settings);

/* Turns the pipeline for a picture, or the one that prints its view, into that for the film.
 * `by_frames` gets the reason why it cannot be made from strips, if there is one. */
bool film_plan(const struct film_settings *settings, const struct render_request *render,
               const char *path, struct pipeline *pipeline, struct fault *by_frames,
               struct fault *fault);
