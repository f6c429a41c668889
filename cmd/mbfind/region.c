#include "cmd/mbfind/region.h"

#include "common/base/alloc.h"
#include "common/cli/progress.h"

enum { ESCAPED_EXPONENT = 8, SPARE_BITS = 128, PERIODS_A_DECADE = 5000 };

/* The orbit ends where the view takes in a nucleus: walks can start again from there. */
static void follow_centre(struct region *region)
{
    const mpfr_prec_t bits = SPARE_BITS + MAX(-region->across.exponent, 0);
    struct precise_orbit z;
    precise_orbit_init(&z, bits);
    mpfr_set_str(z.cx, region->view->x, 10, MPFR_RNDN);
    mpfr_set_str(z.cy, region->view->y, 10, MPFR_RNDN);

    struct wide point = WIDE_ZERO, slope = WIDE_ZERO;
    for (bool ended = false;; region->length++) {
        region->orbit = grow_array(region->orbit, region->length, sizeof *region->orbit);
        region->orbit[region->length] = point;
        if (ended || region->length == region->longest)
            break;
        slope = wide_plus(wide_times(wide_shifted(point, 1), slope), WIDE_ONE);
        precise_orbit_step(&z, (struct formula_step){.power = 2}, bits);
        point = precise_to_wide(z.x, z.y);
        ended = point.exponent >= ESCAPED_EXPONENT ||
                wide_smaller(point, wide_times(slope, region->across));
        if (region->length % 4096 == 0)
            progress_report("reference orbit", 0, region->length, region->longest);
    }
    precise_orbit_clear(&z);
}

void region_open(struct region *region, const struct view *view)
{
    double cosine, sine;
    view_turn(view, &cosine, &sine);
    MPFR_DECL_INIT(span, 64);
    MPFR_DECL_INIT(zero, 64);
    mpfr_set_str(span, view->span, 10, MPFR_RNDN);
    mpfr_set_zero(zero, 1);

    const double decades = MAX(-precise_log10(view->span), 0) + 1;
    *region = (struct region){
        .view = view,
        .across = wide_times(precise_to_wide(span, zero), wide_from(cosine, sine, 0)),
        .shape = (double)view->height / view->width,
        .longest = view->limit ? view->limit : (uint32_t)(decades * PERIODS_A_DECADE)};
    follow_centre(region);
}

void region_close(struct region *region)
{
    free(region->orbit);
}

double region_remoteness(const struct region *region, struct wide offset)
{
    const struct wide place = wide_over(offset, region->across);
    return 2 * MAX(fabs(place.x), fabs(place.y) / region->shape) * power_of_2(place.exponent);
}

struct walk walk_start(struct wide offset)
{
    return (struct walk){
        .offset = offset, .z = WIDE_ZERO, .slope = WIDE_ZERO, .difference = WIDE_ZERO};
}

bool walk_step(struct walk *walk, struct region *region)
{
    walk->slope = wide_plus(wide_times(wide_shifted(walk->z, 1), walk->slope), WIDE_ONE);
    const struct wide sum = wide_plus(region->orbit[walk->at], walk->z);
    walk->difference = wide_plus(wide_times(sum, walk->difference), walk->offset);
    walk->z = wide_plus(region->orbit[++walk->at], walk->difference);
    if (walk->at == region->length || walk->z.exponent < walk->difference.exponent) {
        walk->difference = walk->z;
        walk->at = 0;
    }
    walk->n++;
    region->steps++;
    return walk->z.exponent < ESCAPED_EXPONENT;
}
