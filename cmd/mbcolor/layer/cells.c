/* Cells: the binary decomposition, as panes of glass in lead. */
#include "cmd/mbcolor/layer/rings.h"

/* Half the width of a strip of lead: at most this on the screen, and this share of a small pane. */
#define WIDEST_LEAD 1.6f
#define LEAD_SHARE 0.045f

/* The most that ln |z| is at escape, for z^2 + c and the default bailout. */
#define USUAL_LOG_SIZE 11.1f

static bool is_on(const struct color_settings *settings)
{
    return settings->cells > 0;
}

VECTORISED static void shape(const struct frame *frame, struct surface *surface)
{
    struct rings rings;
    rings_find(frame, &surface->chunk, &rings);
    float angle[CHUNK];
    surface_read(frame, surface, "angle", -TURN / 2, TURN / 2, angle);
    const float strength = (float)frame->settings->cells, tint = (float)frame->settings->tint;
    const float power = (float)frame->field.power;
    /* A high power or bailout makes the panes narrow, so they must fade further from the set. */
    const float narrow = MAX(1, power * rings.log_bailout / USUAL_LOG_SIZE);
    for (size_t i = 0; i < CHUNK; i++) {
        /* The place in the pane, from -1 to 1 each way. */
        const float out = 1 - 2 * rings.share[i];
        const float left = angle[i] * (4 / TURN) - copysignf(1, angle[i]);

        /* On the screen, a unit of log z is the distance over ln |z|. */
        const float log_size =
            rings.log_bailout * mix(1, power, rings.share[i] * mix(0.7f, 1, rings.share[i]));
        const float distance = surface->distance[i];
        const float to_ring = (1 - fabsf(out)) * rings.log_power / 2;
        const float to_ray = (1 - fabsf(left)) * (TURN / 4) / log_size;
        const float lead = LEAD_SHARE * WIDEST_LEAD / (WIDEST_LEAD + LEAD_SHARE * distance);
        const float edge = MIN(to_ring, to_ray) / lead;
        const float middle = (1 - out * out) * (1 - left * left);
        const float pane = smoothstep(0.7f, 1.2f, edge) * mix(0.3f, 1.7f, middle);
        const float shown = surface->detail[i] / mix(narrow * narrow, 1, surface->detail[i]);
        const float detail = shown * shown;
        surface->lead[i] = mix(1, mix(0.7f, pane, detail), strength);

        surface->fall_out[i] += 0.6f * detail * strength * out * out * out;
        surface->fall_left[i] += 0.6f * detail * strength * left * left * left;
        const float own = 2 * scatter(2 * rings.count[i] + (angle[i] < 0)) - 1;
        surface->chunk.shift[i] += own * detail * tint;
    }
}

static void shade(const struct frame *frame, struct surface *surface)
{
    (void)frame;
    colors_expose(&surface->color, surface->lead);
}

const struct layer layer_cells = {.is_on = is_on, .shape = shape, .shade = shade};
