/* Light from the channel `normal`: the set as a ridge with sloping sides, and the textures as
 * bumps on them. Lambert's diffuse light, Blinn's highlight, and a mirror for metal. */
#include "cmd/mbcolor/layer/layer.h"

/* The lamp's height and its reach across, for 40 degrees above the horizon. */
#define LAMP_UP 0.643f
#define LAMP_ACROSS 0.766f

/* The ridge is round on top, where the normal turns faster than the samples could show, and its
 * sides level out. Both are distances from the set. */
#define ROUND_TOP 0.25f
#define FOOT 60.0f
#define STEEPEST 1.3f

/* The work is cut into several loops, as one long one would wait on its own results. */
struct lighting {
    float x[CHUNK], y[CHUNK], z[CHUNK]; /* the unit normal: to the lamp, its left, and the eye */
    float rounded[CHUNK];               /* 0 on top of the ridge, and 1 on its sides */
    float key[CHUNK];                   /* the lamp's diffuse light */
    float plain[CHUNK];                 /* the light that has no colour of its own */
    float gloss[CHUNK], white[CHUNK];   /* the wide highlight and the sharp one */
};

INLINE void find_normals(const struct frame *frame, const struct surface *surface,
                         struct lighting *restrict lit)
{
    float normal[CHUNK], along[CHUNK], aside[CHUNK];
    surface_read(frame, surface, "normal", -2 * TURN, 2 * TURN, normal);
    const float lamp = (float)atan2(frame->light_up, frame->light_right);
    for (size_t i = 0; i < CHUNK; i++) {
        const float turns = (normal[i] - lamp) * (1 / TURN);
        along[i] = cosine(turns);
        aside[i] = sine(turns);
    }
    for (size_t i = 0; i < CHUNK; i++) {
        const float distance = surface->distance[i];
        const float rounded = distance / (distance + ROUND_TOP);
        const float out = rounded * (STEEPEST * FOOT / (distance + FOOT) + surface->fall_out[i]);
        const float left = rounded * surface->fall_left[i];
        lit->rounded[i] = rounded;
        lit->x[i] = out * along[i] - left * aside[i];
        lit->y[i] = out * aside[i] + left * along[i];
    }
    for (size_t i = 0; i < CHUNK; i++) {
        lit->z[i] = 1 / sqrtf(1 + lit->x[i] * lit->x[i] + lit->y[i] * lit->y[i]);
        lit->x[i] *= lit->z[i];
        lit->y[i] *= lit->z[i];
    }
}

INLINE void shine_lamp(struct lighting *lit, float shine, float unlit)
{
    for (size_t i = 0; i < CHUNK; i++) {
        const float facing = lit->x[i] * LAMP_ACROSS + lit->z[i] * LAMP_UP;
        const float wrapped = MAX((facing + 0.2f) * (1 / (LAMP_UP + 0.2f)), 0);
        lit->key[i] = 0.92f * wrapped * wrapped * wrapped;
        lit->plain[i] = unlit;

        /* The floor keeps the powers clear of subnormal numbers, which are slow. */
        float glint = MAX(lit->x[i] * 0.4226f + lit->z[i] * 0.9063f, 0.75f);
        glint *= glint, glint *= glint, glint *= glint, glint *= glint;
        const float sheen = shine * lit->rounded[i] * glint;
        glint *= glint, glint *= glint, glint *= glint;
        lit->gloss[i] = 1 + 3 * sheen * sheen;
        lit->white[i] = 0.7f * shine * lit->rounded[i] * glint * glint;
    }
}

/* The mirror shows a window by the lamp and a dimmer one opposite, and blurs where the samples
 * are too few for them. */
INLINE void add_mirror(struct lighting *restrict lit, const struct surface *surface, float metal)
{
    for (size_t i = 0; i < CHUNK; i++) {
        const float mirrored = 2 * lit->z[i] * (lit->x[i] + 0.25f * lit->y[i]);
        const float band = 0.5f + 0.5f * sine(0.72f * mirrored - 0.16f);
        const float sharp = 0.04f + (2.6f + 1.9f * mirrored) * band * band * band;
        lit->plain[i] += metal * mix(0.1f + lit->key[i] * lit->key[i], sharp, surface->detail[i]);
    }
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    const float metal = (float)frame->settings->metal;
    const float diffuse = (float)frame->settings->relief * (1 - metal);
    struct lighting lit;
    find_normals(frame, surface, &lit);
    shine_lamp(&lit, (float)frame->settings->shine, 1 - metal - diffuse);
    if (metal > 0)
        add_mirror(&lit, surface, metal);

    /* The lamp is warm, and the sky that fills the shadows is cool. */
    struct colors *colors = &surface->color;
    for (size_t i = 0; i < CHUNK; i++) {
        const float gray = lit.gloss[i] * lit.plain[i] + 20 * lit.white[i];
        const float sky = lit.gloss[i] * diffuse, lamp = sky * lit.key[i];
        const float lift = 0.04f * lit.white[i] * colors->alpha[i];
        colors->r[i] = expose(colors->r[i] + lift, gray + 1.05f * lamp + 0.04f * sky);
        colors->g[i] = expose(colors->g[i] + lift, gray + lamp + 0.07f * sky);
        colors->b[i] = expose(colors->b[i] + lift, gray + 0.92f * lamp + 0.13f * sky);
    }
}

const struct layer layer_light = {.is_on = color_lights_normals, .shade = shade};
