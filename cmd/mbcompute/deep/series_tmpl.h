/* Taking a block's active lanes through a series. */
#pragma once

#include "cmd/mbcompute/deep/checkpoint_tmpl.h"
#include "cmd/mbcompute/plan/series.h"

/* Horner's rule, for a row's value and its derivative by w. */
INLINE void sum_row(const struct coefficient *term, int length, const struct points w[CHAINS],
                    struct points value[CHAINS], struct points by_w[CHAINS], const bool derivative)
{
    EACH_CHAIN (k) {
        value[k] = (struct points){splat(term[length - 1].x), splat(term[length - 1].y)};
        by_w[k] = (struct points){0};
    }
    for (int i = length - 2; i >= 0; i--) {
        const struct points next = {splat(term[i].x), splat(term[i].y)};
        EACH_CHAIN (k) {
            if (derivative)
                by_w[k] = product_plus(by_w[k], w[k], value[k]);
            value[k] = product_plus(value[k], w[k], next);
        }
    }
}

/* The variables of a series, from a lane: w = (a + s d) d, and dc = dc_scale (u + iv). */
struct entry {
    double ax, ay, s, dc_scale;
};

/* a + s d */
INLINE struct points entry_factor(const struct block *block, size_t i, struct entry entry, double s)
{
    return (struct points){.re = mul_add(load(&block->lane[LANE_X][i]), splat(s), splat(entry.ax)),
                           .im = mul_add(load(&block->lane[LANE_Y][i]), splat(s), splat(entry.ay))};
}

INLINE void sum_group(struct block *block, const struct polynomial *sum, size_t at,
                      struct entry entry, const bool derivative)
{
    struct points w[CHAINS], value[CHAINS], by_w[CHAINS], by_c[CHAINS];
    EACH_CHAIN (k) {
        const size_t i = at + k * LANES;
        w[k] = product(entry_factor(block, i, entry, entry.s), load_scaled(block, LANE_X, i, 1));
        by_c[k] = (struct points){0};
    }
    sum_row(sum->term[sum->rows - 1], sum->length[sum->rows - 1], w, value, by_w, derivative);
    for (int j = sum->rows - 2; j >= 0; j--) {
        struct points row[CHAINS], row_by_w[CHAINS];
        sum_row(sum->term[j], sum->length[j], w, row, row_by_w, derivative);
        EACH_CHAIN (k) {
            const struct points c = load_scaled(block, LANE_U, at + k * LANES, entry.dc_scale);
            if (derivative) {
                by_c[k] = product_plus(by_c[k], c, value[k]);
                by_w[k] = product_plus(by_w[k], c, row_by_w[k]);
            }
            value[k] = product_plus(value[k], c, row[k]);
        }
    }
    EACH_CHAIN (k) {
        const size_t i = at + k * LANES;
        const mask used = lanes_below(i, block->active);
        if (derivative) {
            const struct points dw = product(entry_factor(block, i, entry, 2 * entry.s),
                                             load_scaled(block, LANE_DX, i, 1));
            const double dc = block->pitch * entry.dc_scale;
            const struct points slope =
                product_plus(by_w[k], dw, (struct points){by_c[k].re * dc, by_c[k].im * dc});
            store_where(&block->lane[LANE_DX][i], used, slope.re);
            store_where(&block->lane[LANE_DY][i], used, slope.im);
        }
        store_where(&block->lane[LANE_X][i], used, value[k].re);
        store_where(&block->lane[LANE_Y][i], used, value[k].im);
    }
}

/* Moves the lanes and their cursor. */
OUTLINE void sum_series(struct block *block, const struct series *series,
                        const struct polynomial *sum, bool derivative)
{
    struct cursor *cursor = &block->cursor;
    const struct floatexp z = segment_point(cursor->segment, cursor->at);
    const int64_t shift = cursor->exponent - series->key.w_exponent;
    const double of_z = power_of_2(z.exponent + 1 + shift);
    const struct entry entry = {.ax = z.x * of_z,
                                .ay = z.y * of_z,
                                .s = power_of_2(cursor->exponent + shift),
                                .dc_scale =
                                    power_of_2(block->scene->unit - series->key.dc_exponent)};
    for (size_t at = 0; at < block->active; at += GROUP)
        if (derivative)
            sum_group(block, sum, at, entry, true);
        else
            sum_group(block, sum, at, entry, false);
    cursor_seek(cursor, sum->step);
    cursor->exponent = sum->exponent;
}

/* Takes the lanes to the series' checkpoint, records it, and puts them back where they were. */
OUTLINE void take_series_checkpoint(struct block *block, const struct series *series)
{
    const struct cursor start = block->cursor;
    double z[2][BLOCK_ROOM];
    const size_t size = block->active * sizeof(double);
    memcpy(z[0], block->lane[LANE_X], size), memcpy(z[1], block->lane[LANE_Y], size);
    sum_series(block, series, &series->checkpoint, false);
    take_checkpoints(block, true);
    memcpy(block->lane[LANE_X], z[0], size), memcpy(block->lane[LANE_Y], z[1], size);
    block->cursor = start;
}

/* If a series serves from here, takes it, and says how it ends. */
INLINE bool take_series(struct block *block, struct plan_end *end, const bool derivative)
{
    struct cursor *cursor = &block->cursor;
    struct series series;
    if (cursor->goal != GOAL_ESCAPE || !series_for(&series, cursor, block->active))
        return false;
    if (cursor->tracing && series.checkpoint.step)
        take_series_checkpoint(block, &series);
    sum_series(block, &series, &series.end, derivative);
    *end = series.outcome;
    return true;
}
