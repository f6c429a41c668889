#include "cmd/mbcompute/plan/return_map.h"

#include <float.h>

/* Most are binary exponents. In the copy's own terms a sample is u = A z, with c = A Z + A B dc. */
enum {
    LEAST_RADIUS = 1, /* of u, for a map to hold: past 2, an orbit is on its way out; half may do */
    MOST_RADIUS = 200, /* so that no square overflows */
    MOST_C = 2,        /* for a larger c, no orbit lingers by the copy */
    LINEAR_MARGIN = 8, /* below the tolerance, for the higher terms to be left out */
    NEAR_MARGIN = 8,   /* a block this much smaller than Z may soon be rebased there */
    FINEST_TOLERANCE = -52,
    ROUNDING_MARGIN = 12, /* between the pitch and the rounding of z */
    /* One step of the reference orbit takes as long as a map takes for this many samples. */
    SAMPLES_A_STEP = 400,
};

/* True if samples' own values of c keep them apart, even when each z is rounded. A and Z are made
 * of as many rounded factors as the period has steps. */
static bool is_resolved(const struct small_copy *copy, const struct scene *scene)
{
    const int64_t rounding =
        MAX(copy->z.exponent, -copy->a) - DBL_MANT_DIG + ilogb((double)copy->period) / 2;
    return scene->finest_unit + copy->b >= rounding + ROUNDING_MARGIN;
}

/* The errors of a series are shares of z, which may be far larger than the view is there. */
static int64_t tolerance_for(const struct small_copy *copy, const struct cursor *start)
{
    const int64_t width = start->max_dc.exponent + copy->b + copy->a;
    const int64_t tighter = is_resolved(copy, start->scene) ? MIN(width, 0) & ~INT64_C(3) : 0;
    return MAX(start->tolerance + tighter, FINEST_TOLERANCE);
}

/* As far out as the map is a plain square; or if that is too near, as far as orbits linger. */
static int64_t exponent_for(const struct small_copy *copy, int64_t tolerance)
{
    const int64_t linear = (tolerance - LINEAR_MARGIN - copy->bend) / 2;
    return CLAMP(linear + copy->a, LEAST_RADIUS, MOST_RADIUS) - copy->a;
}

static double norm_of(struct coefficient a)
{
    return a.x * a.x + a.y * a.y;
}

static bool make_map(struct return_map *map, const struct small_copy *copy,
                     const struct cursor *start)
{
    const bool resolved = is_resolved(copy, start->scene);
    const int64_t c = MAX(copy->z.exponent, start->max_dc.exponent + copy->b) + copy->a;
    struct cursor cursor = *start;
    cursor.tolerance = tolerance_for(copy, start);
    *map = (struct return_map){.period = copy->period,
                               .exponent = exponent_for(copy, cursor.tolerance)};
    /* Samples with a c past the radius would leave after one period, which does not pay. */
    if (c > MOST_C + (resolved ? map->exponent + copy->a : 0))
        return false;
    struct series series;
    if (!series_to_step(&series, &cursor, 2 * map->exponent, copy->period) &&
        !series_to_step(&series, &cursor, 2 * --map->exponent, copy->period))
        return false;

    struct polynomial *sum = &map->series;
    *sum = series.end;
    const double scale = power_of_2(sum->exponent - map->exponent);
    for (int j = 0; j < sum->rows; j++) {
        for (int i = 0; i <= SERIES_DEGREE; i++) {
            const double kept = i < sum->length[j] ? scale : 0;
            sum->term[j][i].x *= kept, sum->term[j][i].y *= kept;
        }
        map->degree = MAX(map->degree, sum->length[j] - 1);
        map->dc_degree = MAX(map->dc_degree, j ? sum->length[j] - 1 : 0);
    }
    const struct floatexp z = floatexp_shifted(copy->z, -map->exponent);
    sum->term[0][0] = (struct coefficient){floatexp_real(z, 0), floatexp_imaginary(z)};
    map->dc_scale = power_of_2(start->scene->unit - series.key.dc_exponent);

    const double radius = floatexp_real(start->max_dc, series.key.dc_exponent);
    map->gain = 4 * norm_of(sum->term[0][1]);
    map->dc_spread = norm_of(sum->term[1][0]) * radius * radius;
    map->least_spread = resolved ? 0 : LEAST_REBASED * LEAST_REBASED * norm_of(sum->term[0][0]);
    return true;
}

/* While a view is far smaller than its copy, its samples stay together, and one series can take
 * them through many periods of the reference orbit. That is cheaper if the period is short. */
static bool pays_from_start(const struct small_copy *copy, const struct cursor *start)
{
    const struct grid *grid = &start->scene->grid;
    return is_resolved(copy, start->scene) &&
           (start->max_dc.exponent + copy->b + NEAR_MARGIN >= copy->z.exponent ||
            copy->period * SAMPLES_A_STEP >= (uint64_t)grid->width * grid->height);
}

/* Looks along the orbit only as far as the block will stay near it. */
void return_maps_find(struct return_maps *maps, const struct cursor *start)
{
    const struct scene *scene = start->scene;
    maps->count = 0;
    maps->from_start = false;
    if (!scene->quadratic || scene->julia)
        return;
    for (uint64_t step = 0; step < scene->limit; step += SEGMENT_STEPS) {
        const struct packed_segment *packed =
            orbit_read_packed(start->reader, scene->orbits->orbit[0], step);
        const struct small_copy *copies = packed_copies(packed);
        for (uint32_t i = 0; i < packed->copy_count && maps->count < MOST_MAPS; i++)
            if (copies[i].period <= scene->limit &&
                make_map(&maps->map[maps->count], &copies[i], start)) {
                maps->count++;
                if ((maps->from_start = pays_from_start(&copies[i], start)))
                    return;
            }
        if (packed->ending != ORBIT_GOES_ON ||
            packed->spread + start->max_dc.exponent >= -NEAR_MARGIN)
            return;
    }
}
