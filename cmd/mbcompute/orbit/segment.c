/* Speed: the BLA table of z^2 + c starts in plain doubles, which gains 1.2 times where the orbit
 * has millions of steps. */
#include "cmd/mbcompute/orbit/segment.h"

static struct floatexp unpacked(const struct packed_parts *kept, int i)
{
    return floatexp_from(kept->mantissa[i], 0, kept->exponent[i]);
}

const struct step_parts *segment_parts(const struct segment *segment, uint32_t at,
                                       struct step_parts *parts)
{
    if (!segment->parts)
        return NULL;
    for (int i = 0; i < STEP_PARTS; i++)
        parts->part[i] = unpacked(&segment->parts[at], i);
    return parts;
}

void segment_raised(const struct segment *segment, uint32_t at, double *re, double *im)
{
    *re = floatexp_real(unpacked(&segment->parts[at], PART_U), 0);
    *im = floatexp_real(unpacked(&segment->parts[at], PART_V), 0);
}

struct floatexp segment_slope(const struct segment *segment, uint32_t at)
{
    if (!segment->plan->c_varies)
        return FLOATEXP_ZERO;
    struct floatexp slope = segment->slopes[at / SHORTEST_BLA];
    for (uint32_t from = at - at % SHORTEST_BLA; from < at; from++)
        slope =
            next_slope(segment->plan, segment->start + from, segment_point(segment, from), slope);
    return slope;
}

static void fill_points(struct segment *segment, const struct packed_segment *packed,
                        const struct waypoint *c)
{
    memset(segment->exponent, 0, (packed->steps + 1) * sizeof *segment->exponent);
    for (uint32_t i = 0; i < packed->waypoint_count; i++) {
        struct waypoint z = packed->waypoints[i];
        const uint32_t next =
            i + 1 < packed->waypoint_count ? packed->waypoints[i + 1].at : packed->steps + 1;
        segment->z[z.at] = (struct plain_point){z.x, z.y};
        segment->exponent[z.at] = z.exponent;
        if (next > z.at + 1)
            waypoint_follow(&z, c, next - z.at - 1, &segment->z[z.at + 1]);
    }
}

static struct bla_step bla_from(const struct segment *segment, uint32_t at)
{
    const struct orbit_plan *plan = segment->plan;
    struct step_parts parts;
    return bla_single(&plan->formula, plan->phase + segment->start + at, segment_point(segment, at),
                      segment_parts(segment, at, &parts));
}

static struct bla_step shortest_bla(const struct segment *segment, uint32_t first)
{
    struct bla_step run = bla_from(segment, first);
    for (uint32_t at = first + 1; at < first + SHORTEST_BLA; at++) {
        const struct bla_step next = bla_from(segment, at);
        run = bla_merge(&run, &next);
    }
    return run;
}

/* The same for z^2 + c, far faster, in plain doubles. Returns false if they might not hold it. */
static bool plain_shortest_bla(const struct segment *segment, uint32_t first, struct bla_step *run)
{
    double ax = 1, ay = 0, bx = 0, by = 0, size_of_a = 1, p = 0, q = 0;
    for (uint32_t at = first; at < first + SHORTEST_BLA; at++) {
        const double x = 2 * segment->z[at].x, y = 2 * segment->z[at].y, size = sqrt(x * x + y * y);
        if (size < 0x1p-50 || size > 0x1p25)
            return false;
        p += size_of_a / size;
        q += sqrt(bx * bx + by * by) / size;
        size_of_a *= size;
        const double next_ax = x * ax - y * ay, next_bx = x * bx - y * by + 1;
        ay = x * ay + y * ax, ax = next_ax;
        by = x * by + y * bx, bx = next_bx;
    }
    *run = (struct bla_step){.a = floatexp_from(ax, ay, 0),
                             .b = floatexp_from(bx, by, 0),
                             .b_conj = FLOATEXP_ZERO,
                             .p = floatexp_from(p, 0, 0),
                             .q = floatexp_from(q, 0, 0)};
    return true;
}

static void fill_bla_table(struct segment *segment)
{
    const bool quadratic = formula_is_quadratic(&segment->plan->formula);
    size_t count = segment->steps / SHORTEST_BLA;
    for (uint32_t k = 0; k < count; k++) {
        struct bla_step *run = &segment->bla_table[SEGMENT_BLAS + k];
        if (!quadratic || !plain_shortest_bla(segment, k * SHORTEST_BLA, run))
            *run = shortest_bla(segment, k * SHORTEST_BLA);
        segment->slopes[k + 1] = floatexp_plus(floatexp_times(run->a, segment->slopes[k]), run->b);
    }
    for (size_t first = SEGMENT_BLAS / 2; (count /= 2); first /= 2)
        for (size_t k = first; k < first + count; k++)
            segment->bla_table[k] =
                bla_merge(&segment->bla_table[2 * k], &segment->bla_table[2 * k + 1]);
}

void segment_unpack(struct segment *segment, const struct packed_segment *packed,
                    const struct orbit_plan *plan, const struct waypoint *c)
{
    segment->plan = plan;
    segment->parts = packed->parts_count ? packed_parts(packed) : NULL;
    segment->start = packed->start;
    segment->steps = packed->steps;
    segment->ending = packed->ending;
    segment->slopes[0] = packed->slope;
    fill_points(segment, packed, c);
    fill_bla_table(segment);
}
