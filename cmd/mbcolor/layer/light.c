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

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    const struct color_settings *settings = frame->settings;
    float normal[CHUNK];
    surface_read(frame, surface, "normal", -2 * TURN, 2 * TURN, normal);
    const float relief = (float)settings->relief, shine = (float)settings->shine;
    const float metal = (float)settings->metal;
    const float lamp_right = (float)frame->light_right, lamp_up = (float)frame->light_up;
    struct colors *colors = &surface->color;

    for (size_t i = 0; i < CHUNK; i++) {
        const float distance = surface->distance[i];
        const float rounded = distance / (distance + ROUND_TOP);
        const float out = rounded * (STEEPEST * FOOT / (distance + FOOT) + surface->fall_out[i]);
        const float left = rounded * surface->fall_left[i];

        /* The unit normal: towards the lamp, to its left, and towards the eye. */
        const float right = cosine(normal[i] * (1 / TURN)), up = sine(normal[i] * (1 / TURN));
        const float along = right * lamp_right + up * lamp_up;
        const float aside = up * lamp_right - right * lamp_up;
        const float z = 1 / sqrtf(1 + out * out + left * left);
        const float x = (out * along - left * aside) * z, y = (out * aside + left * along) * z;

        const float facing = x * LAMP_ACROSS + z * LAMP_UP;
        const float wrapped = clamp((facing + 0.2f) * (1 / (LAMP_UP + 0.2f)), 0, 2);
        const float key = 0.92f * wrapped * wrapped * wrapped;

        float glint = clamp(x * 0.4226f + z * 0.9063f, 0, 1);
        glint *= glint, glint *= glint, glint *= glint, glint *= glint;
        const float sheen = shine * rounded * glint;
        glint *= glint, glint *= glint, glint *= glint;
        const float white = 0.7f * shine * rounded * glint * glint;

        /* The mirror shows a window by the lamp and a dimmer one opposite, and blurs where the
         * samples are too few for them. */
        const float mirrored = 2 * z * (x + 0.25f * y);
        const float band = 0.5f + 0.5f * sine(0.72f * mirrored - 0.16f);
        const float sharp = 0.04f + (2.6f + 1.9f * mirrored) * band * band * band;
        const float room = mix(0.1f + key * key, sharp, surface->detail[i]);

        /* The lamp is warm, and the sky that fills the shadows is cool. */
        const float gloss = 1 + 3 * sheen * sheen;
        const float r = gloss * mix(mix(1, 1.05f * key + 0.04f, relief), room, metal);
        const float g = gloss * mix(mix(1, key + 0.07f, relief), room, metal);
        const float b = gloss * mix(mix(1, 0.92f * key + 0.13f, relief), room, metal);
        colors->r[i] = expose(colors->r[i] + 0.04f * white * colors->alpha[i], r + 20 * white);
        colors->g[i] = expose(colors->g[i] + 0.04f * white * colors->alpha[i], g + 20 * white);
        colors->b[i] = expose(colors->b[i] + 0.04f * white * colors->alpha[i], b + 20 * white);
    }
}

const struct layer layer_light = {.is_on = color_lights_normals, .shade = shade};
