/* Iterating a return map. The rebased lanes that it serves are copied out of the block as visitors,
 * take whole periods in rounds, and go back to their lanes when the map no longer serves them. */
#pragma once

#include "cmd/mbcompute/deep/checkpoint_tmpl.h"
#include "cmd/mbcompute/deep/rebase_tmpl.h"
#include "cmd/mbcompute/deep/watch_tmpl.h"

enum { SHORTEST_ROUND = 4, LONGEST_ROUND = 32 }; /* in periods */

enum visitor_fact {
    VISITOR_X, /* z, in the map's unit */
    VISITOR_Y,
    VISITOR_N,
    VISITOR_SPREAD,
    VISITOR_U, /* dc, in the map's unit for it */
    VISITOR_V,
    VISITOR_LANE,
    VISITOR_SAVED_X, /* an earlier z, to notice a cycle */
    VISITOR_SAVED_Y,
    VISITOR_DX,
    VISITOR_DY,
    VISITOR_FACTS
};

struct visit {
    _Alignas(64) double fact[VISITOR_FACTS][BLOCK_ROOM];
    size_t count;
    struct block *block;
    const struct return_map *map;
    double last_n;          /* from which a whole period is still within the limit */
    double least_precision; /* of the lanes that have left on their way out */
};

INLINE size_t visitor_facts(const bool derivative)
{
    return derivative ? VISITOR_FACTS : VISITOR_DX;
}

/* Whether the map serves for another period, and what the spread is then. */
INLINE mask is_served(const struct visit *visit, const vec *fact, vec *spread)
{
    const struct return_map *map = visit->map;
    const vec size = norm(fact[VISITOR_X], fact[VISITOR_Y]);
    *spread =
        mul_add(-larger(-fact[VISITOR_SPREAD], -size), size * map->gain, splat(map->dc_spread));
    return at_most(size, splat(1)) & at_most(splat(map->least_spread), *spread) &
           at_most(fact[VISITOR_N], splat(visit->last_n));
}

INLINE void add_visitors(struct visit *visit, size_t *end, mask which, const vec *fact,
                         const bool derivative)
{
#pragma GCC unroll 12
    for (size_t f = 0; f < visitor_facts(derivative); f++)
        store_picked(&visit->fact[f][*end], which, fact[f]);
    *end += count_lanes(which);
}

/* Of the first `count` lanes. */
INLINE void admit_lanes(struct visit *visit, size_t count, const bool derivative)
{
    double(*lane)[BLOCK_ROOM] = visit->block->lane;
    const struct return_map *map = visit->map;
    for (size_t i = 0; i < count; i += LANES) {
        const vec shift = load(&lane[LANE_EXPONENT][i]) - (double)map->exponent;
        const vec scale = powers_of_2(smaller(larger(shift, splat(-1000)), splat(1000)));
        const vec x = load(&lane[LANE_X][i]) * scale, y = load(&lane[LANE_Y][i]) * scale;
        const mask near = lanes_below(i, count) & at_most(norm(x, y), splat(1));
        if (!lane_bits(near))
            continue;
        const vec precision = load(&lane[LANE_PRECISION][i]);
        const vec fact[VISITOR_FACTS] = {[VISITOR_X] = x,
                                         [VISITOR_Y] = y,
                                         [VISITOR_N] = load(&lane[LANE_N][i]),
                                         [VISITOR_SPREAD] = precision * precision * norm(x, y),
                                         [VISITOR_U] = load(&lane[LANE_U][i]) * map->dc_scale,
                                         [VISITOR_V] = load(&lane[LANE_V][i]) * map->dc_scale,
                                         [VISITOR_LANE] = lane_numbers() + (double)i,
                                         [VISITOR_SAVED_X] = splat(INFINITY),
                                         [VISITOR_DX] = load(&lane[LANE_DX][i]) * scale,
                                         [VISITOR_DY] = load(&lane[LANE_DY][i]) * scale};
        vec spread;
        add_visitors(visit, &visit->count, near & is_served(visit, fact, &spread), fact,
                     derivative);
    }
}

/* Puts visitors back in their lanes. Those in a cycle go back at the limit. */
INLINE void dismiss(struct visit *visit, mask which, mask cycling, const vec *fact,
                    const bool derivative)
{
    struct block *block = visit->block;
    const struct coefficient *z = &visit->map->series.term[0][0];
    const vec size = norm(fact[VISITOR_X], fact[VISITOR_Y]);
    const vec precision = smaller(root(fact[VISITOR_SPREAD] / (size + DBL_MIN)), splat(1));
    const vec n = pick(cycling, splat(block->cursor.limit), fact[VISITOR_N]);
    for (unsigned bits = lane_bits(which); bits; bits &= bits - 1) {
        const int at = __builtin_ctz(bits);
        const size_t i = (size_t)(int)fact[VISITOR_LANE][at];
        block->lane[LANE_X][i] = fact[VISITOR_X][at], block->lane[LANE_Y][i] = fact[VISITOR_Y][at];
        block->lane[LANE_N][i] = n[at];
        block->lane[LANE_EXPONENT][i] = (double)visit->map->exponent;
        block->lane[LANE_PRECISION][i] = precision[at];
        if (derivative) {
            block->lane[LANE_DX][i] = fact[VISITOR_DX][at];
            block->lane[LANE_DY][i] = fact[VISITOR_DY][at];
        }
        if (block->cursor.tracing)
            take_checkpoint_after_period(block, i, visit->map->period, z->x, z->y);
        if (size[at] > 1)
            visit->least_precision = MIN(visit->least_precision, precision[at]);
    }
}

INLINE struct points splat_term(struct coefficient term)
{
    return (struct points){splat(term.x), splat(term.y)};
}

/* A lane's map as a polynomial in z^2 alone, and its derivative by the sample. */
struct own_map {
    struct points term[SERIES_DEGREE + 1], by_c[SERIES_DEGREE + 1];
};

INLINE void make_own_map(struct own_map *own, const struct visit *visit, const vec *fact,
                         const int degree, const int dc_degree, const bool derivative)
{
    const struct polynomial *series = &visit->map->series;
    const struct points dc = {fact[VISITOR_U], fact[VISITOR_V]};
    const double pitch = visit->block->pitch * visit->map->dc_scale;
    for (int i = 0; i <= degree; i++) {
        const int top = i <= dc_degree ? series->rows - 1 : 0;
        struct points value = splat_term(series->term[top][i]), by_c = {0};
        for (int j = top; j--;) {
            if (derivative)
                by_c = product_plus(by_c, dc, value);
            value = product_plus(value, dc, splat_term(series->term[j][i]));
        }
        own->term[i] = value;
        own->by_c[i] = (struct points){by_c.re * pitch, by_c.im * pitch};
    }
}

INLINE void take_period(const struct visit *visit, const struct own_map *own, vec *fact,
                        const int degree, const int dc_degree, const bool derivative)
{
    vec spread;
    const mask served = is_served(visit, fact, &spread);
    const struct points z = {fact[VISITOR_X], fact[VISITOR_Y]}, w = squared(z);
    struct points by_w = own->term[degree], value = product_plus(by_w, w, own->term[degree - 1]);
    for (int i = degree - 2; i >= 0; i--) {
        by_w = product_plus(by_w, w, value);
        value = product_plus(value, w, own->term[i]);
    }
    if (derivative) {
        struct points by_c = own->by_c[dc_degree];
        for (int i = dc_degree - 1; i >= 0; i--)
            by_c = product_plus(by_c, w, own->by_c[i]);
        const struct points by_z = product(by_w, (struct points){z.re + z.re, z.im + z.im}),
                            slope = product_plus(
                                by_z, (struct points){fact[VISITOR_DX], fact[VISITOR_DY]}, by_c);
        fact[VISITOR_DX] = pick(served, slope.re, fact[VISITOR_DX]);
        fact[VISITOR_DY] = pick(served, slope.im, fact[VISITOR_DY]);
    }
    fact[VISITOR_X] = pick(served, value.re, z.re), fact[VISITOR_Y] = pick(served, value.im, z.im);
    fact[VISITOR_SPREAD] = pick(served, spread, fact[VISITOR_SPREAD]);
    fact[VISITOR_N] += only(served, splat((double)visit->map->period));
}

struct round {
    uint64_t periods;
    double tolerance; /* within which a z that returns to the saved z is in a cycle */
    bool saves;
};

INLINE void take_round(struct visit *visit, struct round round, const int degree,
                       const int dc_degree, const bool derivative)
{
    const size_t count = visit->count;
    size_t kept = 0;
    for (size_t at = 0; at < count; at += WATCHED_GROUP) {
        vec fact[WATCHED_CHAINS][VISITOR_FACTS];
        struct own_map own[WATCHED_CHAINS];
        EACH_WATCHED (k) {
#pragma GCC unroll 12
            for (size_t f = 0; f < visitor_facts(derivative); f++)
                fact[k][f] =
                    only(lanes_below(at + k * LANES, count), load(&visit->fact[f][at + k * LANES]));
            make_own_map(&own[k], visit, fact[k], degree, dc_degree, derivative);
        }
        for (uint64_t left = round.periods; left; left--)
            EACH_WATCHED (k)
                take_period(visit, &own[k], fact[k], degree, dc_degree, derivative);
        EACH_WATCHED (k) {
            vec spread, *now = fact[k];
            const mask used = lanes_below(at + k * LANES, count),
                       served = is_served(visit, now, &spread);
            const vec apart = taxicab(now[VISITOR_X] - now[VISITOR_SAVED_X],
                                      now[VISITOR_Y] - now[VISITOR_SAVED_Y]);
            const mask cycling = served & at_most(apart, splat(round.tolerance)),
                       stays = served & (mask)~cycling;
            if (lane_bits(used & (mask)~stays))
                dismiss(visit, used & (mask)~stays, cycling, now, derivative);
            if (round.saves)
                now[VISITOR_SAVED_X] = now[VISITOR_X], now[VISITOR_SAVED_Y] = now[VISITOR_Y];
            add_visitors(visit, &kept, used & stays, now, derivative);
        }
    }
    visit->count = kept;
}

/* Cycles are found by Brent's method. An orbit that creeps through a gap in k periods moves by
 * about 1/k^2 in each, so the tolerance is too tight for any that could get through before the
 * limit. */
INLINE void take_rounds(struct visit *visit, const bool derivative)
{
    const struct return_map *map = visit->map;
    const double most_periods = visit->block->cursor.limit / (double)map->period;
    const double unit = 2 / sqrt(map->gain); /* the z at which u is 1 */
    struct round round = {.periods = SHORTEST_ROUND};
    for (uint64_t taken = 0, saved = 0; visit->count;) {
        taken += round.periods;
        round.tolerance =
            unit * MIN((double)(taken - saved) / most_periods / most_periods, CYCLE_TOLERANCE);
        round.saves = taken >= 2 * saved;
        if (map->degree == 1 && map->dc_degree == 0)
            take_round(visit, round, 1, 0, derivative);
        else
            take_round(visit, round, map->degree, map->dc_degree, derivative);
        if (round.saves) {
            saved = taken;
            round.periods = CLAMP(taken / 4, SHORTEST_ROUND, LONGEST_ROUND);
        }
    }
}

/* Takes each of the first `count` lanes, which are rebased, as far as the map serves it. Returns
 * the least precision of those that left on their way out. */
OUTLINE double iterate_return_map(struct block *block, const struct return_map *map, size_t count)
{
    struct visit visit;
    visit.count = 0, visit.block = block, visit.map = map;
    visit.last_n = block->cursor.limit - (double)map->period;
    visit.least_precision = 1;
    if (block->scene->needs_derivative)
        admit_lanes(&visit, count, true);
    else
        admit_lanes(&visit, count, false);
    if (block->scene->needs_derivative)
        take_rounds(&visit, true);
    else
        take_rounds(&visit, false);
    return visit.least_precision;
}
