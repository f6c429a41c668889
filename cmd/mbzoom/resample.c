#include "cmd/mbzoom/resample.h"

#include "common/base/macros.h"

#include <math.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

/* Pixels are drawn a tile at a time: its texels lie close together, in two or three levels. The
 * loops over a tile have a fixed length and no branches, so that the compiler vectorises them. */
enum { TILE_COLS = 16, TILE_ROWS = 16, TILE = TILE_COLS * TILE_ROWS };

struct tile {
    float octaves[TILE]; /* the binary logarithm of the radius */
    float turns[TILE];   /* the angle, from 1 up to 3 */
    float level[TILE];
    light sum[TILE];
};

/* Two texels side by side. */
typedef float pair __attribute__((vector_size(32)));
typedef int32_t whole_pair __attribute__((vector_size(32)));

/* Where each pixel takes four texels of one level from, and their weights. */
struct taps {
    uint32_t upper[TILE], lower[TILE];
    float upper_weight[TILE], lower_weight[TILE], rightward[TILE];
};

/* ln x = 2 artanh((x - 1) / (x + 1)), for x within a factor of root 2 from 1. */
INLINE float binary_logarithm(float x)
{
    enum { ROOT_HALF = 0x3f3504f3, FRACTION_BITS = 23 };
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    const int32_t exponent = (bits - ROOT_HALF) >> FRACTION_BITS;
    bits -= exponent * (1 << FRACTION_BITS);
    memcpy(&x, &bits, sizeof x);
    const float t = (x - 1) / (x + 1), square = t * t;
    const float series = 1 + square * (1.f / 3 + square * (1.f / 5 + square * (1.f / 7)));
    return (float)exponent + t * series * (float)(2 / M_LN2);
}

/* The angle from 0 to 1. The series of the arc tangent is used within a sixteenth of a turn. */
INLINE float turns_of(float x, float y)
{
    const float across = fabsf(x), down = fabsf(y);
    const float less = MIN(across, down), more = MAX(across, down) + 1e-9f;
    const bool diagonal = less > more * (float)(M_SQRT2 - 1);
    const float t = (diagonal ? less - more : less) / (diagonal ? less + more : more), s = -t * t;
    const float series =
        1 + s * (1.f / 3 + s * (1.f / 5 + s * (1.f / 7 + s * (1.f / 9 + s * (1.f / 11)))));
    float turns = t * series * (float)(0.5 / M_PI) + (diagonal ? 0.125f : 0);
    turns = down > across ? 0.25f - turns : turns;
    turns = x < 0 ? 0.5f - turns : turns;
    return y < 0 ? 1 - turns : turns;
}

INLINE void place_tile(struct tile *restrict tile, const struct shot *shot, uint32_t col,
                       uint32_t row)
{
    const float left = (float)(col - shot->target_col), top = (float)(row - shot->target_row);
    const float turns = (float)(shot->turns - floor(shot->turns) + 1);
    const float at_one = (float)shot->window->level_at_one;
    const float last = (float)(shot->window->levels - 1), least = (float)log2(LEAST_RADIUS);
    for (int i = 0; i < TILE; i++) {
        const float x = left + (float)(i & (TILE_COLS - 1)),
                    y = top + (float)(int)((unsigned)i / TILE_COLS);
        tile->octaves[i] = binary_logarithm(x * x + y * y) * 0.5f;
        tile->turns[i] = turns_of(x, y) + turns;
    }
    for (int i = 0; i < TILE; i++) {
        tile->octaves[i] = MAX(tile->octaves[i], least);
        tile->level[i] = CLAMP(at_one - tile->octaves[i], 0, last);
    }
}

INLINE void find_taps(struct taps *restrict taps, const struct tile *restrict tile,
                      const struct window *window, int number)
{
    const struct level *level = &window->level[number];
    const float width = (float)level->width, height = (float)level->height;
    const float row_at_one = (float)(window->depth * level->height - 0.5 - (double)level->top);
    const int32_t last_row = (int32_t)level->rows - 1, last_col = (int32_t)level->width - 1;
    const int32_t capacity = (int32_t)level->capacity, first = (int32_t)(level->top % capacity);
    const uint32_t stride = level->width + 1;
    for (int i = 0; i < TILE; i++) {
        const float weight = MAX(1 - fabsf(tile->level[i] - (float)number), 0);
        const float turns = tile->turns[i] - 0.5f / width;
        const float x = (turns - (float)(int32_t)turns) * width;
        const float y = CLAMP(row_at_one - tile->octaves[i] * height, 0, (float)last_row);
        const int32_t col = MIN((int32_t)x, last_col), row = (int32_t)y;
        int32_t upper = first + row, lower = first + MIN(row + 1, last_row);
        upper -= upper >= capacity ? capacity : 0;
        lower -= lower >= capacity ? capacity : 0;
        taps->upper[i] = (uint32_t)upper * stride + (uint32_t)col;
        taps->lower[i] = (uint32_t)lower * stride + (uint32_t)col;
        taps->lower_weight[i] = weight * (y - (float)row);
        taps->upper_weight[i] = weight - taps->lower_weight[i];
        taps->rightward[i] = x - (float)col;
    }
}

INLINE void load_plain(pair *to, const void *texels)
{
    typedef uint16_t texel_pair __attribute__((vector_size(16)));
    texel_pair t;
    memcpy(&t, texels, sizeof t);
    *to =
        __builtin_convertvector((whole_pair){t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7]}, pair);
}

/* The roots are squared where they lie in the word; scale_packed() makes up for that.
 * Two more texels are read than are used, as one load of 16 bytes is the quickest. */
INLINE void load_packed(pair *to, const void *texels)
{
    enum { RED = FULL_ROOT, GREEN = RED << ROOT_BITS, BLUE = GREEN << ROOT_BITS };
    whole_light t;
    memcpy(&t, texels, sizeof t);
    const whole_pair roots = __builtin_shufflevector(t, t, 0, 0, 0, 0, 1, 1, 1, 1) &
                             (whole_pair){RED, GREEN, BLUE, 0, RED, GREEN, BLUE, 0};
    *to = __builtin_convertvector(roots, pair);
    *to *= *to;
}

INLINE void scale_packed(struct tile *tile)
{
    const float unit = (float)FULL_LIGHT / FULL_ROOT / FULL_ROOT, next = 1.f / (1 << 2 * ROOT_BITS);
    for (int i = 0; i < TILE; i++)
        tile->sum[i] *= (light){unit, unit * next, unit * next * next, 0};
}

INLINE void add_taps(struct tile *restrict tile, const struct taps *restrict taps,
                     const char *texels, bool packed)
{
    const size_t size = packed ? sizeof(packed_texel) : sizeof(texel);
    for (int i = 0; i < TILE; i++) {
        __builtin_prefetch(texels + taps->upper[i] * size);
        __builtin_prefetch(texels + taps->lower[i] * size);
    }
    for (int i = 0; i < TILE; i++) {
        pair upper, lower;
        if (packed) {
            load_packed(&upper, texels + taps->upper[i] * size);
            load_packed(&lower, texels + taps->lower[i] * size);
        } else {
            load_plain(&upper, texels + taps->upper[i] * size);
            load_plain(&lower, texels + taps->lower[i] * size);
        }
        const pair both = upper * taps->upper_weight[i] + lower * taps->lower_weight[i];
        const light left = {both[0], both[1], both[2], both[3]};
        const light right = {both[4], both[5], both[6], both[7]};
        tile->sum[i] += left + (right - left) * taps->rightward[i];
    }
}

INLINE void draw_tile(const struct shot *shot, uint32_t col, uint32_t row)
{
    const struct pixel_format *format = shot->window->reader->format;
    struct tile tile;
    place_tile(&tile, shot, col, row);
    int32_t finest = MAX_LEVELS, coarsest = 0;
    for (int i = 0; i < TILE; i++) {
        const int32_t below = (int32_t)tile.level[i];
        const int32_t above = below + ((float)below < tile.level[i]);
        finest = MIN(finest, below);
        coarsest = MAX(coarsest, above);
    }
    memset(tile.sum, 0, sizeof tile.sum);
    for (int number = finest; number <= coarsest; number++) {
        struct taps taps;
        find_taps(&taps, &tile, shot->window, number);
        if (format->usual)
            add_taps(&tile, &taps, shot->window->level[number].texels, true);
        else
            add_taps(&tile, &taps, shot->window->level[number].texels, false);
    }
    if (format->usual)
        scale_packed(&tile);

    for (size_t i = 0; i < MIN(shot->height - row, TILE_ROWS); i++)
        pixels_encode(format, tile.sum + i * TILE_COLS, MIN(shot->width - col, TILE_COLS),
                      shot->pixels + ((row + i) * shot->width + col) * format->bytes);
}

INLINE void draw_band(const struct shot *shot, uint32_t top)
{
    for (uint32_t col = 0; col < shot->width; col += TILE_COLS)
        for (uint32_t row = top; row < MIN(top + BAND_ROWS, shot->height); row += TILE_ROWS)
            draw_tile(shot, col, row);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void draw_band_avx2(const struct shot *shot, uint32_t top)
{
    draw_band(shot, top);
}
#endif

void resample_band(const struct shot *shot, size_t band)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        draw_band_avx2(shot, (uint32_t)band * BAND_ROWS);
        return;
    }
#endif
    draw_band(shot, (uint32_t)band * BAND_ROWS);
}
