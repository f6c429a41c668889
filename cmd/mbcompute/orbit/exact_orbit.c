/* Speed: as the samples draw apart the orbit needs fewer bits, and drops them. That gains 1.5 times
 * on e8000. */
#include "cmd/mbcompute/orbit/exact_orbit.h"

#include "cmd/mbcompute/orbit/landmarks.h"
#include "cmd/mbcompute/orbit/repeats.h"
#include "common/base/alloc.h"

#include <assert.h>

struct exact_orbit {
    const struct orbit_plan *plan;
    struct waypoint c;
    struct precise_orbit z;
    mpfr_t saved_x, saved_y;
    struct fixed_orbit *fixed; /* if there is one, it stands in for those three */
    struct repeats *repeats;   /* if there is a fixed orbit, and c varies */

    struct {
        uint64_t steps;
        struct floatexp point;    /* z, rounded */
        struct floatexp slope;    /* dz/dc */
        struct waypoint unpacked; /* z, as unpacking will give it */
        struct landmarks marks;
    } now;

    /* The segment that is being made. */
    struct waypoint waypoints[SEGMENT_STEPS + 1];
    struct small_copy copies[MOST_COPIES];
    struct packed_parts parts[SEGMENT_STEPS + 1];
};

static double low_part(const mpfr_t value)
{
    MPFR_DECL_INIT(rest, 64);
    mpfr_sub_d(rest, value, mpfr_get_d(value, MPFR_RNDN), MPFR_RNDN);
    return mpfr_get_d(rest, MPFR_RNDN);
}

static struct waypoint waypoint_of(const struct exact_orbit *orbit)
{
    const struct floatexp point = orbit->now.point;
    const bool plain = point.exponent > PLAIN_EXPONENT || point.exponent < INT32_MIN;
    const double scale = power_of_2(plain ? point.exponent : PLAIN_EXPONENT + 1);
    struct waypoint z = {.x = point.x * scale,
                         .y = point.y * scale,
                         .exponent = plain ? 0 : (int32_t)(point.exponent - PLAIN_EXPONENT - 1)};
    if (plain && orbit->fixed)
        fixed_orbit_low_parts(orbit->fixed, &z.x_low, &z.y_low);
    return z;
}

struct exact_orbit *exact_orbit_new(const struct orbit_plan *plan, struct waypoint *c)
{
    struct exact_orbit *orbit = xmalloc(sizeof *orbit);
    struct precise_orbit *z = &orbit->z;
    orbit->plan = plan;
    precise_orbit_init(z, plan->bits + FEWEST_BITS);
    mpfr_set_str(z->x, plan->start_re, 10, MPFR_RNDN);
    mpfr_set_str(z->y, plan->start_im, 10, MPFR_RNDN);
    mpfr_set_str(z->cx, plan->c_re, 10, MPFR_RNDN);
    mpfr_set_str(z->cy, plan->c_im, 10, MPFR_RNDN);
    mpfr_inits2(plan->bits + FEWEST_BITS, orbit->saved_x, orbit->saved_y, (mpfr_ptr)0);
    *c = orbit->c = (struct waypoint){.x = mpfr_get_d(z->cx, MPFR_RNDN),
                                      .y = mpfr_get_d(z->cy, MPFR_RNDN),
                                      .x_low = low_part(z->cx),
                                      .y_low = low_part(z->cy)};
    orbit->fixed = NULL;
    memset(&orbit->now, 0, sizeof orbit->now);
    orbit->now.point = precise_to_floatexp(z->x, z->y);
    orbit->now.slope = FLOATEXP_ZERO;
    orbit->now.unpacked = waypoint_of(orbit);
    landmarks_start(&orbit->now.marks);
    if (formula_is_quadratic(&plan->formula))
        orbit->fixed = fixed_orbit_new(z, MAX(plan->bits, FEWEST_BITS));
    orbit->repeats = orbit->fixed && plan->c_varies ? repeats_new(plan->bits) : NULL;
    return orbit;
}

/* A z so large is on its way out, and has no need of more bits than a double's. */
static void leave_fixed_point(struct exact_orbit *orbit)
{
    fixed_orbit_free(orbit->fixed);
    repeats_free(orbit->repeats);
    orbit->fixed = NULL, orbit->repeats = NULL;
    mpfr_set_d(orbit->z.x, floatexp_real(orbit->now.point, 0), MPFR_RNDN);
    mpfr_set_d(orbit->z.y, floatexp_imaginary(orbit->now.point), MPFR_RNDN);
}

/* An error in z counts as one in c that is |dz/dc| times smaller, so that many bits can go. */
static void iterate(struct exact_orbit *orbit, struct step_parts *parts)
{
    const struct orbit_plan *plan = orbit->plan;
    const long bits = MAX(plan->bits - MAX(orbit->now.slope.exponent, 0), FEWEST_BITS);
    if (orbit->fixed && orbit->now.point.exponent >= FIXED_EXPONENT_END)
        leave_fixed_point(orbit);
    if (orbit->fixed) {
        assert(!parts);
        fixed_orbit_step(orbit->fixed, bits);
        orbit->now.point = fixed_orbit_point(orbit->fixed);
    } else {
        precise_orbit_step(&orbit->z, &plan->formula, plan->phase + orbit->now.steps,
                           DIVIDE_UP(bits, 64) * 64 - 1, parts);
        orbit->now.point = precise_to_floatexp(orbit->z.x, orbit->z.y);
    }
}

static void save_z(struct exact_orbit *orbit)
{
    if (orbit->fixed) {
        fixed_orbit_save(orbit->fixed);
    } else {
        mpfr_set(orbit->saved_x, orbit->z.x, MPFR_RNDN);
        mpfr_set(orbit->saved_y, orbit->z.y, MPFR_RNDN);
    }
}

static bool z_repeats(const struct exact_orbit *orbit)
{
    if (orbit->fixed)
        return fixed_orbit_repeats(orbit->fixed);
    return mpfr_equal_p(orbit->z.x, orbit->saved_x) && mpfr_equal_p(orbit->z.y, orbit->saved_y);
}

/* A cycle can be sought only where z is known with all its bits. */
static void note_landmarks(struct exact_orbit *orbit, struct packed_segment *packed, bool is_exact)
{
    struct landmarks *marks = &orbit->now.marks;
    landmarks_note(marks, orbit->plan, orbit->now.point, orbit->now.slope, packed, orbit->copies);
    if (!is_exact || formula_phase(&orbit->plan->formula, orbit->now.steps))
        return;
    const enum cycle_advice advice =
        landmarks_seek_cycle(marks, orbit->now.steps, orbit->now.point.x);
    if (advice == CYCLE_SAVE_Z)
        save_z(orbit);
    else if (advice == CYCLE_COMPARE_Z && z_repeats(orbit))
        landmarks_close_cycle(marks, orbit->now.steps);
}

/* True if unpacking gets the new point by itself, to the last bit of its larger part. */
static bool follows(struct exact_orbit *orbit)
{
    const struct floatexp point = orbit->now.point;
    if (!orbit->fixed || point.exponent <= PLAIN_EXPONENT)
        return false;
    struct plain_point got;
    waypoint_follow(&orbit->now.unpacked, &orbit->c, 1, &got);
    const double scale = power_of_2(-point.exponent);
    return fabs(got.x * scale - point.x) <= 0x1p-53 && fabs(got.y * scale - point.y) <= 0x1p-53;
}

/* Takes the next point from an earlier stretch. Returns true if it is a waypoint. */
static bool repeat(struct exact_orbit *orbit)
{
    struct waypoint *z = &orbit->now.unpacked;
    const struct waypoint *waypoint = repeats_next_waypoint(orbit->repeats);
    if (waypoint)
        *z = *waypoint;
    else
        waypoint_follow(z, &orbit->c, 1, &(struct plain_point){0});
    orbit->now.point = floatexp_from(z->x, z->y, z->exponent);
    return waypoint != NULL;
}

/* Returns true if the new point is a waypoint. */
static bool step(struct exact_orbit *orbit, struct step_parts *parts, uint64_t left_to_repeat)
{
    if (orbit->plan->c_varies)
        orbit->now.slope =
            next_slope(orbit->plan, orbit->now.steps, orbit->now.point, orbit->now.slope);
    if (left_to_repeat > 1)
        return repeat(orbit);
    if (left_to_repeat)
        orbit->now.point = fixed_orbit_point(orbit->fixed);
    else
        iterate(orbit, parts);
    if (follows(orbit))
        return false;
    orbit->now.unpacked = waypoint_of(orbit);
    return true;
}

static void add_waypoint(struct exact_orbit *orbit, struct packed_segment *packed)
{
    orbit->now.unpacked.at = packed->steps;
    orbit->waypoints[packed->waypoint_count++] = orbit->now.unpacked;
}

static struct packed_parts pack_parts(const struct step_parts *parts)
{
    struct packed_parts kept;
    for (int i = 0; i < STEP_PARTS; i++) {
        kept.mantissa[i] = parts->part[i].exponent < INT32_MIN ? 0 : parts->part[i].x;
        kept.exponent[i] = (int32_t)MAX(parts->part[i].exponent, INT32_MIN);
    }
    return kept;
}

static void fill(struct exact_orbit *orbit, struct packed_segment *packed)
{
    struct step_parts room = {0},
                      *parts = formula_has_creases(&orbit->plan->formula) ? &room : NULL;
    add_waypoint(orbit, packed);
    while (packed->steps < SEGMENT_STEPS && packed->ending == ORBIT_GOES_ON) {
        const uint64_t left_to_repeat = orbit->repeats ? repeats_steps_left(orbit->repeats) : 0;
        const bool is_waypoint = step(orbit, parts, left_to_repeat);
        orbit->now.steps++, packed->steps++;
        if (parts)
            orbit->parts[packed->parts_count++] = pack_parts(parts);
        if (is_waypoint)
            add_waypoint(orbit, packed);
        if (!orbit->now.marks.last_step)
            note_landmarks(orbit, packed, left_to_repeat <= 1);
        if (orbit->repeats)
            repeats_note_step(orbit->repeats, orbit->fixed, orbit->now.point, orbit->now.slope,
                              &orbit->now.unpacked, is_waypoint);

        const struct waypoint *z = &orbit->now.unpacked;
        if (!(z->x * z->x + z->y * z->y <= orbit->plan->threshold))
            packed->ending = ORBIT_ESCAPES;
        else if (orbit->now.steps == orbit->now.marks.last_step)
            packed->ending = ORBIT_SETTLES;
    }
    if (parts)
        orbit->parts[packed->parts_count++] = (struct packed_parts){0};
    packed->spread = orbit->now.marks.spread;
}

struct packed_segment *exact_orbit_advance(struct exact_orbit *orbit)
{
    struct packed_segment head = {.start = orbit->now.steps, .slope = orbit->now.slope};
    fill(orbit, &head);
    struct packed_segment *packed = malloc(packed_size(&head));
    if (!packed)
        return NULL;
    memcpy(packed, &head, sizeof head);
    memcpy(packed->waypoints, orbit->waypoints, head.waypoint_count * sizeof *orbit->waypoints);
    memcpy((void *)packed_copies(packed), orbit->copies, head.copy_count * sizeof *orbit->copies);
    memcpy((void *)packed_parts(packed), orbit->parts, head.parts_count * sizeof *orbit->parts);
    return packed;
}

void exact_orbit_archive(struct exact_orbit *orbit, struct archive *archive)
{
    bool is_fixed = orbit->fixed != NULL;
    archive_bytes(archive, &is_fixed, sizeof is_fixed);
    if (orbit->fixed && !is_fixed)
        leave_fixed_point(orbit);
    archive_bytes(archive, &orbit->now, sizeof orbit->now);
    if (orbit->repeats)
        repeats_archive(orbit->repeats, archive);
    if (orbit->fixed) {
        fixed_orbit_archive(orbit->fixed, archive);
        return;
    }
    /* The scratch numbers go too, for their precision. */
    struct precise_orbit *z = &orbit->z;
    mpfr_ptr numbers[] = {z->x, z->y, orbit->saved_x, orbit->saved_y,
                          z->u, z->v, z->sum,         z->difference};
    for (size_t i = 0; i < LENGTH(numbers); i++)
        archive_number(archive, numbers[i]);
}

void exact_orbit_free(struct exact_orbit *orbit)
{
    fixed_orbit_free(orbit->fixed);
    repeats_free(orbit->repeats);
    precise_orbit_clear(&orbit->z);
    mpfr_clears(orbit->saved_x, orbit->saved_y, (mpfr_ptr)0);
    free(orbit);
}
