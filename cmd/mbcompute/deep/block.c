#include "cmd/mbcompute/deep/block.h"

#include <float.h>

void block_init(struct block *block, const struct scene *scene)
{
    block->scene = scene;
    block->reader.limit = scene->limit, block->reader.count = 0;
    block->cursor = (struct cursor){.scene = scene,
                                    .reader = &block->reader,
                                    .goal = GOAL_ESCAPE,
                                    .limit = (double)scene->limit,
                                    .tolerance = scene->tolerance,
                                    .tracing = scene->needs_trace};
    block->pitch = scene->pitch;
    block->facts = scene->needs_trace                              ? LANE_FACTS
                   : !scene->quadratic                             ? LANE_NEWER
                   : scene->needs_derivative || scene->needs_cycle ? LANE_EX
                                                                   : LANE_DX;
    block->active = block->count = 0;
    memset(block->flags, 0, sizeof block->flags);
    block->unchecked = 0;
    const size_t cleared = MAX(block->facts, LANE_NEWER);
    memset(block->lane, 0, cleared * sizeof *block->lane);
    memset(block->offset, 0, sizeof block->offset);
    memset(block->end, 0, (LANE_N + 1) * sizeof *block->end);
    memset(block->end[LANE_DX], 0, (cleared - LANE_DX) * sizeof *block->end);
    for (size_t slot = 0; scene->needs_cycle && slot < BLOCK_SAMPLES; slot++)
        block->stops[slot].n = 0;
}

void block_aim(struct block *block, enum goal goal, double limit)
{
    assert(!block->count);
    block->cursor.goal = goal;
    block->cursor.limit = limit;
    block->pitch = 0;
    block->maps.count = 0;
    block->cursor.tracing = false;
    block->facts = MIN(block->facts, LANE_NEWER);
}

void block_add(struct block *block, size_t slot, struct floatexp z, double n, uint64_t next_step)
{
    assert(block->count < BLOCK_SAMPLES && !block->active);
    const uint32_t length = formula_length(&block->scene->formula);
    const double facts[LANE_NEWER] = {
        [LANE_X] = z.x,
        [LANE_Y] = z.y,
        [LANE_N] = n,
        [LANE_U] = block->offset[0][slot],
        [LANE_V] = block->offset[1][slot],
        [LANE_SLOT] = (double)slot,
        [LANE_EXPONENT] = (double)z.exponent,
        [LANE_PRECISION] = 1,
        [LANE_SAVED_N] = n,
        [LANE_DX] = 1,
        [LANE_EY] = 1,
        [LANE_PHASE] = (double)((next_step + length - (uint64_t)n % length) % length)};
    for (size_t fact = 0; fact < block->facts; fact++)
        block->lane[fact][block->count] = facts[fact];
    block->count++;
    block->stops[slot].n = 0;
}

static void swap_lanes(struct block *block, size_t a, size_t b)
{
    for (size_t fact = 0; a != b && fact < block->facts; fact++) {
        const double moved = block->lane[fact][a];
        block->lane[fact][a] = block->lane[fact][b];
        block->lane[fact][b] = moved;
    }
}

/* The last active lane fills the gap, and the last rebased lane fills the gap that this leaves. */
static void remove_lane(struct block *block, size_t i)
{
    const size_t gap = i < block->active ? --block->active : i, last = --block->count;
    for (size_t fact = 0; fact < block->facts; fact++) {
        block->lane[fact][i] = block->lane[fact][gap];
        block->lane[fact][gap] = block->lane[fact][last];
    }
}

static void drop_lane(struct block *block, size_t i)
{
    if (block->scene->needs_cycle) {
        double(*lane)[BLOCK_ROOM] = block->lane;
        const bool active = i < block->active;
        const int64_t exponent = active ? block->cursor.exponent : (int64_t)lane[LANE_EXPONENT][i];
        const struct floatexp d = floatexp_from(lane[LANE_DX][i], lane[LANE_DY][i], exponent);
        block->stops[(size_t)lane[LANE_SLOT][i]] = (struct stop){
            .z = floatexp_plus(floatexp_from(lane[LANE_X][i], lane[LANE_Y][i], exponent),
                               active ? segment_point(block->cursor.segment, block->cursor.at)
                                      : FLOATEXP_ZERO),
            .d = d,
            .e = block->scene->quadratic
                     ? (struct floatexp){.x = -d.y, .y = d.x, .exponent = d.exponent}
                     : floatexp_from(lane[LANE_EX][i], lane[LANE_EY][i], exponent),
            .n = lane[LANE_N][i] + (active ? cursor_steps(&block->cursor) : 0)};
    }
    remove_lane(block, i);
}

static void keep_end(struct block *block, size_t i)
{
    const size_t slot = (size_t)block->lane[LANE_SLOT][i];
    for (size_t fact = 0; fact <= LANE_N; fact++)
        block->end[fact][slot] = block->lane[fact][i];
    for (size_t fact = LANE_DX; fact < block->facts; fact++)
        block->end[fact][slot] = block->lane[fact][i];
}

/* Clears the last flag before a lane, and moves there. Returns false if there is none. */
static bool take_flag_before(struct block *block, size_t *lane)
{
    for (size_t word = DIVIDE_UP(*lane, 64); word--;)
        if (block->flags[word]) {
            *lane = word * 64 + 63 - (size_t)__builtin_clzll(block->flags[word]);
            block->flags[word] ^= UINT64_C(1) << *lane % 64;
            return true;
        }
    return false;
}

void block_end_or_rebase(struct block *block, bool watched)
{
    double(*lane)[BLOCK_ROOM] = block->lane;
    struct cursor then = block->cursor;
    for (size_t i = block->active; take_flag_before(block, &i);) {
        double point_x, point_y;
        then.at = block->cursor.at - (watched ? (uint32_t)block->early[i] : 0);
        cursor_point(&then, &point_x, &point_y);
        const double own = fabs(lane[LANE_X][i]) + fabs(lane[LANE_Y][i]);
        const double x = lane[LANE_X][i] += point_x, y = lane[LANE_Y][i] += point_y;
        lane[LANE_N][i] += cursor_steps(&then);
        if (then.exponent || fma(x, x, y * y) <= block->scene->handover) {
            lane[LANE_EXPONENT][i] = (double)then.exponent;
            lane[LANE_PRECISION][i] =
                MIN(lane[LANE_PRECISION][i] * own / (fabs(x) + fabs(y) + DBL_MIN), 1);
            swap_lanes(block, i, --block->active);
            continue;
        }
        if (then.goal == GOAL_ESCAPE)
            keep_end(block, i);
        remove_lane(block, i);
    }
}

void block_drop(struct block *block)
{
    for (size_t i = block->count; take_flag_before(block, &i);)
        drop_lane(block, i);
}

/* The first lanes without a flag change places with the last that have one. */
void block_activate(struct block *block)
{
    size_t last = block->count;
    for (block->active = 0; block->active < last;) {
        const size_t word = block->active / 64;
        const uint64_t gaps = ~block->flags[word] >> block->active % 64;
        block->active = gaps ? block->active + (size_t)__builtin_ctzll(gaps) : (word + 1) * 64;
        if (gaps && take_flag_before(block, &last) && last > block->active)
            swap_lanes(block, block->active++, last);
        else if (gaps)
            break;
    }
    memset(block->flags, 0, sizeof block->flags);
}

void block_drop_late(struct block *block)
{
    const double late = block->cursor.limit - cursor_steps(&block->cursor);
    block->cursor.max_count = 0;
    for (size_t i = block->active; i--;)
        if (block->lane[LANE_N][i] >= late)
            drop_lane(block, i);
        else
            block->cursor.max_count = MAX(block->cursor.max_count, block->lane[LANE_N][i]);
}
