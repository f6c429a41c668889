#include "cmd/mbencode/format/quantize.h"

#include "common/base/alloc.h"

#include <math.h>
#include <stdbool.h>

/* Colours are counted in a hash table. When it fills, they lose a bit each and merge. */
enum { SLOT_BITS = 16, SLOTS = 1 << SLOT_BITS, MOST_CELLS = SLOTS / 2 };

struct cell {
    uint32_t key;                 /* 0 for an empty slot */
    unsigned char nearest, other; /* the chosen colours that it is dithered from */
    double count, sum[3];
};

struct quantizer {
    struct cell *slots;
    size_t cell_count;
    unsigned dropped_bits;
    unsigned char (*colors)[3];
};

/* The cells that become one colour. */
struct box {
    struct cell **cells;
    size_t count;
    double mean[3], error;
    int widest; /* the channel in which they vary most */
};

struct quantizer *quantizer_new(void)
{
    struct quantizer *quantizer = xcalloc(1, sizeof *quantizer);
    quantizer->slots = xcalloc(SLOTS, sizeof *quantizer->slots);
    return quantizer;
}

static uint32_t pack(const unsigned char rgb[3])
{
    return (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
}

static struct cell *cell_of(struct quantizer *quantizer, uint32_t rgb)
{
    const uint32_t key = rgb | 1u << 24 | ((1u << quantizer->dropped_bits) - 1) * 0x010101;
    uint32_t slot = key * 2654435761u >> (32 - SLOT_BITS);
    while (quantizer->slots[slot].key && quantizer->slots[slot].key != key)
        slot = (slot + 1) % SLOTS;
    quantizer->cell_count += !quantizer->slots[slot].key;
    quantizer->slots[slot].key = key;
    return &quantizer->slots[slot];
}

static void coarsen(struct quantizer *quantizer)
{
    struct cell *old = quantizer->slots;
    quantizer->slots = xcalloc(SLOTS, sizeof *quantizer->slots);
    quantizer->cell_count = 0;
    quantizer->dropped_bits++;
    for (const struct cell *from = old; from < old + SLOTS; from++)
        if (from->key) {
            struct cell *to = cell_of(quantizer, from->key);
            to->count += from->count;
            for (int i = 0; i < 3; i++)
                to->sum[i] += from->sum[i];
        }
    free(old);
}

void quantizer_count(struct quantizer *quantizer, const unsigned char rgb[3])
{
    struct cell *cell = cell_of(quantizer, pack(rgb));
    cell->count++;
    for (int i = 0; i < 3; i++)
        cell->sum[i] += rgb[i];
    while (quantizer->cell_count > MOST_CELLS)
        coarsen(quantizer);
}

static double level(const struct cell *cell, int channel)
{
    return cell->sum[channel] / cell->count;
}

static struct box measure(struct cell **cells, size_t count)
{
    struct box box = {.cells = cells, .count = count, .error = 0};
    double widest = -1;
    for (int i = 0; i < 3; i++) {
        double weight = 0, sum = 0, spread = 0;
        for (size_t k = 0; k < count; k++) {
            weight += cells[k]->count;
            sum += cells[k]->sum[i];
        }
        box.mean[i] = sum / weight;
        for (size_t k = 0; k < count; k++) {
            const double off = level(cells[k], i) - box.mean[i];
            spread += cells[k]->count * off * off;
        }
        box.error += count > 1 ? spread : 0;
        if (spread > widest) {
            widest = spread;
            box.widest = i;
        }
    }
    return box;
}

/* Cuts the box at its mean, and returns the upper part. */
static struct box split(struct box *box)
{
    struct cell **cells = box->cells;
    const size_t count = box->count;
    size_t lower = 0;
    for (size_t k = 0; k < count; k++)
        if (level(cells[k], box->widest) <= box->mean[box->widest]) {
            struct cell *moved = cells[k];
            cells[k] = cells[lower];
            cells[lower++] = moved;
        }
    lower = CLAMP(lower, 1, count - 1);
    *box = measure(cells, lower);
    return measure(cells + lower, count - lower);
}

static unsigned char nearest(unsigned char colors[][3], size_t count, const double to[3],
                             size_t passed_over)
{
    size_t best = 0;
    double least = INFINITY;
    for (size_t k = 0; k < count; k++) {
        const double r = colors[k][0] - to[0], g = colors[k][1] - to[1], b = colors[k][2] - to[2];
        if (r * r + g * g + b * b < least && k != passed_over) {
            least = r * r + g * g + b * b;
            best = k;
        }
    }
    return (unsigned char)best;
}

/* The other colour is sought on the far side, so that a mix of the two can come closer. */
static void assign(struct cell *cell, unsigned char colors[][3], size_t count)
{
    double point[3] = {level(cell, 0), level(cell, 1), level(cell, 2)};
    cell->nearest = nearest(colors, count, point, MOST_COLORS);
    for (int i = 0; i < 3; i++)
        point[i] += point[i] - colors[cell->nearest][i];
    cell->other = nearest(colors, count, point, cell->nearest);
}

size_t quantizer_choose(struct quantizer *quantizer, size_t most, unsigned char colors[][3])
{
    struct cell **cells = xcalloc(quantizer->cell_count + 1, sizeof(struct cell *));
    size_t cell_count = 0, count = 0;
    for (size_t slot = 0; slot < SLOTS; slot++)
        if (quantizer->slots[slot].key)
            cells[cell_count++] = &quantizer->slots[slot];

    struct box boxes[MOST_COLORS];
    if (cell_count)
        boxes[count++] = measure(cells, cell_count);
    for (; count && count < MIN(most, cell_count); count++) {
        struct box *worst = boxes;
        for (size_t k = 1; k < count; k++)
            if (boxes[k].error > worst->error || worst->count == 1)
                worst = &boxes[k];
        boxes[count] = split(worst);
    }
    for (size_t k = 0; k < count; k++)
        for (int i = 0; i < 3; i++)
            colors[k][i] = (unsigned char)(boxes[k].mean[i] + 0.5);
    for (size_t k = 0; k < cell_count; k++)
        assign(cells[k], colors, count);
    quantizer->colors = colors;
    free(cells);
    return count;
}

unsigned char quantizer_pick(struct quantizer *quantizer, const unsigned char rgb[3], uint32_t x,
                             uint32_t y)
{
    static const int bayer[4][4] = {
        {1, 17, 5, 21}, {25, 9, 29, 13}, {7, 23, 3, 19}, {31, 15, 27, 11}};
    const struct cell *cell = cell_of(quantizer, pack(rgb));
    const unsigned char *from = quantizer->colors[cell->nearest];
    const unsigned char *to = quantizer->colors[cell->other];
    int along = 0, whole = 0;
    for (int i = 0; i < 3; i++) {
        along += (rgb[i] - from[i]) * (to[i] - from[i]);
        whole += (to[i] - from[i]) * (to[i] - from[i]);
    }
    return 32 * along > bayer[y % 4][x % 4] * whole ? cell->other : cell->nearest;
}

void quantizer_free(struct quantizer *quantizer)
{
    free(quantizer->slots);
    free(quantizer);
}
