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
    union {
        light sum[TILE];
        float plane[3][TILE]; /* for packed texels: red, green and blue apart */
    };
};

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

INLINE light light_between(const texel *texels, float rightward)
{
    const light left = texel_light(texels[0]), right = texel_light(texels[1]);
    return left + (right - left) * rightward;
}

INLINE void add_taps(struct tile *restrict tile, const struct taps *restrict taps,
                     const texel *texels)
{
    for (int i = 0; i < TILE; i++)
        tile->sum[i] +=
            light_between(texels + taps->upper[i], taps->rightward[i]) * taps->upper_weight[i] +
            light_between(texels + taps->lower[i], taps->rightward[i]) * taps->lower_weight[i];
}

/* A root is squared where it lies in the word; write_planes() makes up for that. */
INLINE float square_of(packed_texel value, int color)
{
    const float root = (float)(int32_t)(value & (packed_texel)FULL_ROOT << color * ROOT_BITS);
    return root * root;
}

/* The texels are fetched first, so that the arithmetic can take many pixels at once. */
INLINE void add_packed_row(struct tile *restrict tile, const struct taps *restrict taps,
                           const packed_texel *texels, int first)
{
    packed_texel upper[TILE_COLS][2], lower[TILE_COLS][2];
    for (int k = 0, i = first; k < TILE_COLS; k++, i++) {
        memcpy(upper[k], texels + taps->upper[i], sizeof upper[k]);
        memcpy(lower[k], texels + taps->lower[i], sizeof lower[k]);
    }
    for (int k = 0, i = first; k < TILE_COLS; k++, i++) {
        const float upper_right = taps->upper_weight[i] * taps->rightward[i];
        const float lower_right = taps->lower_weight[i] * taps->rightward[i];
        const float upper_left = taps->upper_weight[i] - upper_right;
        const float lower_left = taps->lower_weight[i] - lower_right;
#pragma GCC unroll 3
        for (int c = 0; c < 3; c++)
            tile->plane[c][i] +=
                (square_of(upper[k][0], c) * upper_left + square_of(upper[k][1], c) * upper_right) +
                (square_of(lower[k][0], c) * lower_left + square_of(lower[k][1], c) * lower_right);
    }
}

/* Memory is the bottleneck, so texels are asked for some rows before they are needed. */
INLINE void add_packed_taps(struct tile *restrict tile, const struct taps *restrict taps,
                            const packed_texel *texels)
{
    enum { AHEAD = 4 * TILE_COLS };
    for (int first = -AHEAD; first < TILE; first += TILE_COLS) {
        if (first + AHEAD < TILE)
            for (int i = first + AHEAD; i < first + AHEAD + TILE_COLS; i++)
                __builtin_prefetch(texels + (i % 2 ? taps->upper : taps->lower)[i]);
        if (first >= 0)
            add_packed_row(tile, taps, texels, first);
    }
}

/* Sets `cols` x `rows` pixels, in rows that start `stride` bytes apart. */
INLINE void write_planes(const struct tile *restrict tile, const uint16_t *to_level, size_t cols,
                         size_t rows, unsigned char *restrict pixels, size_t stride)
{
    uint16_t lights[3][TILE];
    for (int c = 0; c < 3; c++) {
        const float full = square_of(UINT32_MAX, c), unit = FULL_LIGHT / full;
        for (int i = 0; i < TILE; i++)
            lights[c][i] = (uint16_t)(int32_t)(tile->plane[c][i] * unit + 0.5f);
    }
    for (size_t row = 0; row < rows; row++, pixels += stride)
        for (size_t col = 0; col < cols; col++)
#pragma GCC unroll 3
            for (size_t c = 0; c < 3; c++)
                pixels[3 * col + c] = (unsigned char)to_level[lights[c][row * TILE_COLS + col]];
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
            add_packed_taps(&tile, &taps, shot->window->level[number].texels);
        else
            add_taps(&tile, &taps, shot->window->level[number].texels);
    }

    const size_t cols = MIN(shot->width - col, TILE_COLS),
                 rows = MIN(shot->height - row, TILE_ROWS);
    const size_t stride = shot->width * format->bytes;
    unsigned char *pixels = shot->pixels + row * stride + col * format->bytes;
    if (format->usual)
        write_planes(&tile, format->to_level, cols, rows, pixels, stride);
    else
        for (size_t i = 0; i < rows; i++)
            pixels_encode(format, tile.sum + i * TILE_COLS, cols, pixels + i * stride);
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
