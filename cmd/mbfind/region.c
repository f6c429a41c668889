#include "cmd/mbfind/region.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/cli/progress.h"

enum { SPARE_BITS = 128, PERIODS_A_DECADE = 5000 };

/* The orbit ends where the view takes in a nucleus: walks can start again from there. */
static void follow_centre(struct region *region, uint32_t phase)
{
    const struct formula *formula = &region->view->formula;
    const bool has_creases = formula_has_creases(formula);
    const mpfr_prec_t bits = SPARE_BITS + MAX(-linear_least(region->axes).exponent, 0);
    struct precise_orbit z;
    precise_orbit_init(&z, bits);
    mpfr_set_str(z.cx, region->view->x, 10, MPFR_RNDN);
    mpfr_set_str(z.cy, region->view->y, 10, MPFR_RNDN);

    struct reference *orbit = &region->reference[phase];
    struct floatexp point = FLOATEXP_ZERO;
    struct linear slope = LINEAR_ZERO;
    for (bool ended = false;; orbit->length++) {
        orbit->z = grow_array(orbit->z, orbit->length, sizeof *orbit->z);
        orbit->z[orbit->length] = point;
        if (ended || orbit->length == region->longest)
            break;
        if (has_creases)
            orbit->parts = grow_array(orbit->parts, orbit->length, sizeof *orbit->parts);
        struct step_parts *parts = has_creases ? &orbit->parts[orbit->length] : NULL;
        slope = jacobian_advance(
            jacobian_step(&z, point, formula, phase + orbit->length, bits, parts), slope);
        point = precise_to_floatexp(z.x, z.y);
        ended = point.exponent >= ESCAPED_EXPONENT ||
                linear_covers(linear_after(slope, region->axes), point);
        if (orbit->length % 4096 == 0)
            progress_report("reference orbit", 0, orbit->length, region->longest);
    }
    precise_orbit_clear(&z);
}

static struct linear axes_of(const struct view *view)
{
    MPFR_DECL_INIT(span, 64);
    mpfr_set_str(span, view->span, 10, MPFR_RNDN);
    const struct axes to = view_axes(view);
    const struct linear unit = {
        .a = floatexp_from((to.right_re + to.up_im) / 2, (to.right_im - to.up_re) / 2, 0),
        .b = floatexp_from((to.right_re - to.up_im) / 2, (to.right_im + to.up_re) / 2, 0)};
    return linear_times(unit, precise_real_to_floatexp(span));
}

void region_open(struct region *region, const struct view *view)
{
    const double decades = MAX(-precise_log10(view->span), 0) + 1;
    *region =
        (struct region){.view = view,
                        .quadratic = formula_is_quadratic(&view->formula),
                        .axes = axes_of(view),
                        .shape = (double)view->height / view->width,
                        .longest = view->limit ? (uint32_t)MIN(view->limit, MAX_U32_ITERATIONS)
                                               : (uint32_t)(decades * PERIODS_A_DECADE)};
    for (uint32_t phase = 0; phase < formula_length(&view->formula); phase++)
        follow_centre(region, phase);
}

void region_close(struct region *region)
{
    for (size_t phase = 0; phase < MAX_HYBRID; phase++) {
        free(region->reference[phase].z);
        free(region->reference[phase].parts);
    }
}

double region_remoteness(const struct region *region, struct floatexp offset)
{
    const struct floatexp place = linear_solve(region->axes, offset);
    return 2 * MAX(fabs(place.x), fabs(place.y) / region->shape) * power_of_2(place.exponent);
}

bool region_is_within(const struct region *region, struct floatexp offset, int bits)
{
    return linear_covers(region->axes, floatexp_shifted(offset, bits));
}
