#include "cmd/mbcompute/orbit/repeats.h"

#include "common/base/alloc.h"

enum {
    SHORTEST_STRETCH = 2048,
    MOST_STRETCHES = 256,
    MOST_NODES = 40,
    STEPS_A_PRODUCT = 3, /* of the fixed orbit, that a complex product in MPFR is worth */
    GUARD_BITS = 128,
    /* Binary exponents. */
    CLOSE_PASS = -64,
    SAME_DOUBLES = -56, /* the share by which points may differ */
    NOISE_MARGIN = 12,  /* how much more an interpolated end may err than an iterated one */
};

/* A stretch that was iterated. */
struct stretch {
    struct node node; /* from w to the end */
    struct {
        uint64_t steps, waypoint_count;
        /* Binary exponents. A change in w moves the end 2^gain times as far, and no point before it
         * by more than a share of 2^bend times as much. */
        int64_t gain, bend;
        int64_t slope; /* dZ/dc at the end, which its rounding errors are in step with */
    } is;
    struct waypoint *waypoints; /* each at its step within the stretch */
};

struct repeats {
    long bits;
    struct precise_point z;
    struct {
        uint64_t count; /* of the stretches that are whole; the next is being iterated */
        uint64_t step;  /* within the present stretch */
        bool repeating;
        uint64_t original,
            waypoint; /* the stretch that is being repeated, and the next of its waypoints */
        struct floatexp growth; /* the square of dZ/dw */
    } now;
    struct stretch stretch[MOST_STRETCHES + 1];
};

static void open_stretch(struct repeats *repeats, struct stretch *stretch)
{
    precise_point_init(&stretch->node.place, repeats->bits + GUARD_BITS);
    precise_point_init(&stretch->node.value, repeats->bits + GUARD_BITS);
}

struct repeats *repeats_new(long bits)
{
    struct repeats *repeats = xcalloc(1, sizeof *repeats);
    repeats->bits = bits;
    repeats->now.growth = FLOATEXP_ONE;
    precise_point_init(&repeats->z, bits + GUARD_BITS);
    open_stretch(repeats, repeats->stretch);
    return repeats;
}

uint64_t repeats_steps_left(const struct repeats *repeats)
{
    return repeats->now.repeating
               ? repeats->stretch[repeats->now.original].is.steps - repeats->now.step
               : 0;
}

const struct waypoint *repeats_next_waypoint(struct repeats *repeats)
{
    const struct stretch *original = &repeats->stretch[repeats->now.original];
    const struct waypoint *next = original->waypoints + repeats->now.waypoint;
    if (repeats->now.waypoint == original->is.waypoint_count || next->at != repeats->now.step + 1)
        return NULL;
    repeats->now.waypoint++;
    return next;
}

/* The stretches to interpolate among, the nearest first. */
struct choice {
    const struct stretch *stretch[MOST_NODES];
    const struct node *node[MOST_NODES];
    size_t count;
    int64_t tolerance; /* the binary exponent of what iterating would err by */
};

static size_t least_of(const int64_t *gaps, size_t count)
{
    size_t least = 0;
    for (size_t i = 1; i < count; i++)
        least = gaps[i] < gaps[least] ? i : least;
    return least;
}

/* The end is an analytic function of w within a radius of about 2^-bend. By Cauchy's estimate, each
 * node then cuts the error of interpolation by its distance from w over that radius. */
static bool choose(struct choice *choice, const struct repeats *repeats,
                   const struct precise_point *w, int64_t slope_of_w)
{
    int64_t gaps[MOST_STRETCHES] = {0};
    const size_t count = repeats->now.count;
    for (size_t i = 0; i < count; i++)
        gaps[i] = precise_point_gap(w, &repeats->stretch[i].node.place);
    const size_t first = least_of(gaps, count);
    const struct stretch *nearest = &repeats->stretch[first];
    const int64_t radius = -(nearest->is.bend + ilogb((double)nearest->is.steps) + 4);
    if (gaps[first] > radius + SAME_DOUBLES)
        return false;

    choice->tolerance = MIN(nearest->is.gain + MAX(slope_of_w, 0) - repeats->bits, -FEWEST_BITS);
    choice->count = 0;
    for (int64_t error = nearest->is.gain + radius + 2;
         !choice->count || error > choice->tolerance;) {
        const size_t next = least_of(gaps, count), nodes = choice->count + 1;
        if (gaps[next] > radius - 4 || nodes > MOST_NODES ||
            2 * nodes * nodes * STEPS_A_PRODUCT > nearest->is.steps)
            return false;
        if (repeats->stretch[next].is.steps == nearest->is.steps) {
            choice->stretch[choice->count] = &repeats->stretch[next];
            choice->node[choice->count++] = &repeats->stretch[next].node;
            error += gaps[next] + 3 - radius;
        }
        gaps[next] = INT64_MAX;
    }
    return true;
}

/* Each node has the rounding errors of its own stretch, and passes them on by its weight. */
static bool is_quiet(const struct choice *choice, const struct precise_point *w, long bits)
{
    for (size_t i = 0; i < choice->count; i++)
        if (interpolation_weight(choice->node, choice->count, i, w) + choice->stretch[i]->is.slope -
                bits >
            choice->tolerance + NOISE_MARGIN)
            return false;
    return true;
}

static void start_stretch(struct repeats *repeats, struct fixed_orbit *fixed, int64_t slope_of_w)
{
    struct stretch *next = &repeats->stretch[repeats->now.count];
    struct precise_point *w = &next->node.place;
    precise_point_multiply(w, &repeats->z, &repeats->z);
    memset(&next->is, 0, sizeof next->is);
    free(next->waypoints);
    next->waypoints = NULL;
    repeats->now.step = repeats->now.waypoint = 0;
    repeats->now.growth = FLOATEXP_ONE;

    struct choice choice;
    repeats->now.repeating =
        choose(&choice, repeats, w, slope_of_w) && is_quiet(&choice, w, repeats->bits);
    if (repeats->now.repeating) {
        repeats->now.original = (uint64_t)(choice.stretch[0] - repeats->stretch);
        interpolate(&repeats->z, choice.node, choice.count, w, choice.tolerance);
        fixed_orbit_set(fixed, &repeats->z);
    }
}

static void end_stretch(struct repeats *repeats, const struct fixed_orbit *fixed, int64_t slope)
{
    struct stretch *stretch = &repeats->stretch[repeats->now.count];
    fixed_orbit_get(fixed, &repeats->z);
    if (repeats->now.count == MOST_STRETCHES)
        return;
    mpfr_set(stretch->node.value.x, repeats->z.x, MPFR_RNDN);
    mpfr_set(stretch->node.value.y, repeats->z.y, MPFR_RNDN);
    stretch->is.steps = repeats->now.step;
    stretch->is.gain = repeats->now.growth.exponent / 2;
    stretch->is.slope = slope;
    open_stretch(repeats, &repeats->stretch[++repeats->now.count]);
}

static void add_waypoint(struct stretch *stretch, struct waypoint z)
{
    stretch->waypoints = grow_array(stretch->waypoints, stretch->is.waypoint_count, sizeof z);
    stretch->waypoints[stretch->is.waypoint_count++] = z;
}

static void note_point(struct repeats *repeats, struct floatexp z, struct waypoint unpacked,
                       bool is_waypoint)
{
    struct stretch *stretch = &repeats->stretch[repeats->now.count];
    const struct floatexp growth = repeats->now.growth;
    stretch->is.bend = MAX(stretch->is.bend, growth.exponent / 2 - z.exponent);
    repeats->now.growth =
        floatexp_from(4 * (z.x * z.x + z.y * z.y) * growth.x, 0, growth.exponent + 2 * z.exponent);
    unpacked.at = (uint32_t)repeats->now.step;
    if (is_waypoint || unpacked.at == 1)
        add_waypoint(stretch, unpacked);
}

void repeats_note_step(struct repeats *repeats, struct fixed_orbit *fixed, struct floatexp z,
                       struct floatexp slope, const struct waypoint *unpacked, bool is_waypoint)
{
    const uint64_t step = ++repeats->now.step;
    if (repeats_steps_left(repeats) || step > UINT32_MAX)
        return;
    if (!repeats->now.repeating) {
        if (z.exponent >= CLOSE_PASS || step < SHORTEST_STRETCH) {
            note_point(repeats, z, *unpacked, is_waypoint);
            return;
        }
        end_stretch(repeats, fixed, slope.exponent);
    }
    start_stretch(repeats, fixed, z.exponent + slope.exponent);
}

static void archive_point(struct archive *archive, struct precise_point *point)
{
    archive_number(archive, point->x);
    archive_number(archive, point->y);
}

void repeats_archive(struct repeats *repeats, struct archive *archive)
{
    archive_bytes(archive, &repeats->now, sizeof repeats->now);
    archive_point(archive, &repeats->z);
    for (size_t i = 0; i <= repeats->now.count && !archive->failed; i++) {
        struct stretch *stretch = &repeats->stretch[i];
        if (i && !archive->writing)
            open_stretch(repeats, stretch);
        archive_point(archive, &stretch->node.place);
        archive_point(archive, &stretch->node.value);
        archive_bytes(archive, &stretch->is, sizeof stretch->is);
        for (size_t k = 0; k < stretch->is.waypoint_count && !archive->failed; k++) {
            if (!archive->writing)
                stretch->waypoints = grow_array(stretch->waypoints, k, sizeof(struct waypoint));
            archive_bytes(archive, &stretch->waypoints[k], sizeof(struct waypoint));
        }
    }
}

void repeats_free(struct repeats *repeats)
{
    if (!repeats)
        return;
    for (size_t i = 0; i <= repeats->now.count; i++) {
        precise_point_clear(&repeats->stretch[i].node.place);
        precise_point_clear(&repeats->stretch[i].node.value);
        free(repeats->stretch[i].waypoints);
    }
    precise_point_clear(&repeats->z);
    free(repeats);
}
