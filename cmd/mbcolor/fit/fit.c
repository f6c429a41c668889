#include "cmd/mbcolor/fit/fit.h"

#include "cmd/mbcolor/fit/film_fit.h"
#include "cmd/mbcolor/fit/survey_fit.h"
#include "common/base/limits.h"

enum { FINENESS = 5, USUAL_LIMIT = 1000 };

void fit_prepare(struct frame *frame)
{
    const struct field *field = &frame->field;
    struct curve *curve = &frame->curve;
    const struct fit fit =
        field->surveyed ? fit_to_survey(field->survey) : (struct fit){.base = -1};
    frame->base = fit.base;

    const double limit = field->limit ? (double)field->limit : USUAL_LIMIT;
    curve_make(curve, field->surveyed ? 0x1p-6 : 1, 4.0 * MAX_ITERATIONS, FINENESS);
    for (uint32_t i = 0; i <= curve->pieces; i++) {
        const double height = log(curve_knot(curve, i));
        curve->value[i] =
            (float)(field->surveyed ? fit_position(&fit, height) : height / log1p(limit));
    }
}

VECTORISED void choose_by_curve(const struct frame *frame, const struct chunk *chunk,
                                const double values[restrict CHUNK], uint32_t index[restrict CHUNK])
{
    const double base = frame->base, offset = frame->settings->offset;
    float position[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        position[i] = (float)(values[i] - base);
    curve_apply(&frame->curve, position);

    const float density = (float)frame->settings->density;
    if (density != 1 || chunk->is_shifted) {
        static const float no_shift[CHUNK];
        const float *shift = chunk->is_shifted ? chunk->shift : no_shift;
        for (size_t i = 0; i < CHUNK; i++) {
            const float passes = position[i] * density + shift[i];
            position[i] = passes - 2 * nearest(passes / 2);
        }
    }

    /* A ring is two passes, and 2^24 steps are as many as a float can count. */
    const int32_t start = (int32_t)((offset - 2 * floor(offset / 2)) * 0x1p23);
    const float entries_a_step = (float)frame->table->ring * 0x1p-24f;
    for (size_t i = 0; i < CHUNK; i++) {
        const int32_t steps = ((int32_t)(position[i] * 0x1p23f) + start) & 0xffffff;
        index[i] = FIRST_INDEX + (uint32_t)(int32_t)((float)steps * entries_a_step);
    }
}

void fit_choose(const struct frame *frame, const struct chunk *chunk, const double mu[CHUNK],
                uint32_t index[CHUNK])
{
    const double cycle = frame->settings->cycle, offset = frame->settings->offset;
    if (cycle == 0 && !frame->film_fit) {
        choose_by_curve(frame, chunk, mu, index);
        return;
    }
    double fitted[CHUNK];
    const bool by_film = cycle == 0;
    if (by_film)
        film_fit_apply(frame->film_fit, mu, chunk->count, fitted);

    /* A whole number of iterations that falls on the edge of a step belongs to the step after. */
    const double nudge = 0x1p-29;
    for (size_t i = 0; i < chunk->count; i++) {
        const double shift = chunk->is_shifted ? chunk->shift[i] : 0;
        const double own = by_film ? fitted[i] * frame->settings->density : mu[i] / cycle;
        const double passes = mu[i] < INFINITY ? own + offset + shift : 0;
        const double rings = (double)(int64_t)(passes / 2);
        index[i] = ring_index(frame->table->ring, passes - 2 * rings + nudge);
    }
}
