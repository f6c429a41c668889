#include "cmd/mbcompute/orbit/orbit_set.h"

#include "cmd/mbcompute/orbit/orbit_cache.h"
#include "common/base/alloc.h"
#include "common/math/precise.h"

enum { SPARE_BITS = 52, BITS_UNIT = 16 };

static struct orbit_set *last;

/* The bits are rounded up, so that the frames of a zoom can share an orbit for a while. */
static long bits_for(const struct view *view, int64_t exponent)
{
    const char *const parts[] = {view->x, view->y, view->julia_re, view->julia_im};
    double largest = 4;
    for (size_t i = 0; i < LENGTH(parts) && parts[i]; i++)
        largest = fmax(largest, fabs(strtod(parts[i], NULL)));

    /* Passing near zero raises the distance between a Julia set's samples to the power, and a
     * constant of many digits can bring them that near again. */
    long bits = MAX(-exponent, 0);
    if (view->julia_re)
        bits = formula_highest_power(&view->formula) * bits +
               4 * MAX(precise_places(view->julia_re), precise_places(view->julia_im));
    bits += 2L * ilogb(largest) + SPARE_BITS;
    return DIVIDE_UP(bits, BITS_UNIT) * BITS_UNIT;
}

static void use_cache(struct orbit_set *set,
                      void (*use)(struct reference_orbit *orbit, const char *identity))
{
    for (size_t i = 0; i < LENGTH(set->orbit) && set->orbit[i]; i++) {
        char *identity = xformat("%s %zu", set->identity, i);
        use(set->orbit[i], identity);
        free(identity);
    }
}

static struct orbit_set *orbit_set_new(const struct view *view, double threshold, long bits,
                                       const char *identity)
{
    const bool julia = view->julia_re != NULL;
    struct orbit_plan plan = {.start_re = "0",
                              .start_im = "0",
                              .c_re = julia ? view->julia_re : view->x,
                              .c_im = julia ? view->julia_im : view->y,
                              .formula = view->formula,
                              .threshold = threshold,
                              .bits = bits,
                              .c_varies = !julia && formula_cycle_attracts_zero(&view->formula)};
    static int64_t sets_made;
    struct orbit_set *set = xmalloc(sizeof *set);
    *set = (struct orbit_set){
        .bits = bits, .identity = xstrdup(identity), .serial = ++sets_made, .holders = 1};
    for (plan.phase = 0; plan.phase < formula_length(&view->formula); plan.phase++)
        set->orbit[plan.phase] = reference_orbit_new(plan);
    if (julia) {
        set->centre = plan.phase;
        plan.phase = 0;
        plan.start_re = view->x;
        plan.start_im = view->y;
        set->orbit[set->centre] = reference_orbit_new(plan);
    }
    use_cache(set, orbit_cache_load);
    return set;
}

void orbit_set_forget_last(void)
{
    if (last)
        use_cache(last, orbit_cache_store);
    orbit_set_release(last);
    last = NULL;
}

struct orbit_set *orbit_set_for(const struct view *view, double threshold, int64_t exponent)
{
    const long bits = bits_for(view, exponent);
    char *formula = formula_text(&view->formula);
    char *identity = xformat("%s %s %s %s %s %a %ld", formula, view->x, view->y,
                             view->julia_re ? view->julia_re : "",
                             view->julia_im ? view->julia_im : "", threshold, bits);
    if (!last || strcmp(last->identity, identity) != 0) {
        orbit_set_forget_last();
        last = orbit_set_new(view, threshold, bits, identity);
    }
    free(identity);
    free(formula);
    orbit_set_hold(last);
    return last;
}

void orbit_set_hold(struct orbit_set *set)
{
    if (set)
        set->holders++;
}

void orbit_set_release(struct orbit_set *set)
{
    if (!set || --set->holders)
        return;
    for (size_t i = 0; i < LENGTH(set->orbit) && set->orbit[i]; i++)
        reference_orbit_free(set->orbit[i]);
    free(set->identity);
    free(set);
}
