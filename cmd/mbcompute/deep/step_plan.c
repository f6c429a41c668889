#include "cmd/mbcompute/deep/step_plan.h"

#define NEAR_ZERO 0x1p-10

struct planner {
    struct route *route;
    struct cohort *cohort;
    struct wide reach; /* a bound on |d| * 2^exponent */
    double steps_left; /* until the first lane reaches the limit */
};

/* Adds d -> (a + s d) d + b dc in true sizes, where s is 1 or 0, and sets the new exponent. */
static void add_move(struct planner *planner, struct wide a, bool squares, struct wide b)
{
    struct cohort *cohort = planner->cohort;
    const struct scene *scene = cohort->scene;
    const struct wide gain = wide_plus(wide_size(a), squares ? planner->reach : WIDE_ZERO);
    planner->reach =
        wide_plus(wide_times(gain, planner->reach), wide_times(wide_size(b), cohort->spread));

    const bool escaping = cohort_at_end(cohort) && cohort->stretch->ending == ORBIT_ESCAPES;
    const int64_t before = cohort->exponent, size = planner->reach.exponent;
    cohort->exponent = size > PLAIN_EXPONENT || escaping ? 0 : size > WIDE_LEAST ? size : before;

    const double of_a = power_of_2(a.exponent + before - cohort->exponent);
    const double of_b = scene->julia ? 0 : power_of_2(b.exponent + scene->unit - cohort->exponent);
    planner->route->move[planner->route->count++] = (struct move){
        a.x * of_a, a.y * of_a, squares ? power_of_2(2 * before - cohort->exponent) : 0,
        b.x * of_b, b.y * of_b, false};
}

static void enter_next_stretch(struct cohort *cohort)
{
    if (cohort->at == STRETCH_STEPS && !cohort_at_end(cohort)) {
        cohort->stretch = orbit_next(cohort->orbit, cohort->stretch, cohort->scene->limit);
        cohort->at = 0;
    }
}

/* The longest skip from here that is exact enough, or NULL. Moves the cohort past it. */
static const struct skip *take_skip(struct planner *planner, struct wide reach)
{
    struct cohort *cohort = planner->cohort;
    const double most_p = cohort->scene->tolerance - wide_log(reach);
    const double most_q = cohort->scene->tolerance - wide_log(cohort->spread);
    const struct skip *found = NULL;
    uint32_t length = SHORTEST_SKIP;
    for (size_t k = STRETCH_SKIPS + cohort->at / SHORTEST_SKIP;
         cohort->at % length == 0 && cohort->at + length <= cohort->stretch->steps; k /= 2) {
        const struct skip *skip = &cohort->stretch->skip[k];
        if (wide_log(skip->p) > most_p || wide_log(skip->q) > most_q)
            break;
        found = skip;
        length *= 2;
    }
    if (found) {
        cohort->at += length / 2;
        planner->steps_left -= length / 2.0;
    }
    return found;
}

/* Skips that follow one another make one move. */
static bool add_skips(struct planner *planner)
{
    struct cohort *cohort = planner->cohort;
    const struct skip *skip = take_skip(planner, planner->reach);
    if (!skip)
        return false;
    struct skip run = *skip;
    while (planner->steps_left > 0) {
        enter_next_stretch(cohort);
        skip = take_skip(planner, wide_plus(wide_times(wide_size(run.a), planner->reach),
                                            wide_times(wide_size(run.b), cohort->spread)));
        if (!skip)
            break;
        skip_extend(&run, skip);
    }
    add_move(planner, run.a, false, run.b);
    return true;
}

static double plain_size(const struct stretch *stretch, uint32_t at)
{
    const double x = stretch->z[at].x, y = stretch->z[at].y;
    return stretch->exponent[at] ? 0 : sqrt(x * x + y * y);
}

static bool is_risky(const struct cohort *cohort, double size, double reach)
{
    return 2 * reach >= size || (size + reach) * (size + reach) >= cohort->scene->threshold * 0.999;
}

/* Adds steps in plain doubles, up to the next place where a skip can start. */
static bool add_plain_steps(struct planner *planner)
{
    struct cohort *cohort = planner->cohort;
    struct route *route = planner->route;
    const struct stretch *stretch = cohort->stretch;
    const double spread = cohort->spread.x * power_of_2(cohort->spread.exponent);
    const size_t before = route->count;
    double reach = planner->reach.x * power_of_2(planner->reach.exponent);
    for (double size = plain_size(stretch, cohort->at); !cohort->exponent;) {
        const double next = (2 * size + reach) * reach + spread;
        if (next < power_of_2(PLAIN_EXPONENT) || stretch->exponent[cohort->at])
            break;
        route->move[route->count++] = (struct move){2 * stretch->z[cohort->at].x,
                                                    2 * stretch->z[cohort->at].y, .plain = true};
        reach = next;
        size = plain_size(stretch, ++cohort->at);
        planner->steps_left--;
        if (is_risky(cohort, size, reach) || cohort->at % SHORTEST_SKIP == 0 ||
            cohort->at == stretch->steps || route->count == MOST_MOVES)
            break;
    }
    if (route->count > before)
        planner->reach = wide_from(reach, 0, 0);
    return route->count > before;
}

static void add_step(struct planner *planner)
{
    struct cohort *cohort = planner->cohort;
    const struct wide z = stretch_point(cohort->stretch, cohort->at++);
    planner->steps_left--;
    add_move(planner, wide_shifted(z, 1), true, WIDE_ONE);
}

static void judge_end(const struct planner *planner)
{
    const struct cohort *cohort = planner->cohort;
    const double size = plain_size(cohort->stretch, cohort->at);
    const struct wide reach = planner->reach;
    if (cohort->exponent)
        planner->route->risky =
            reach.exponent + 2 >= stretch_point(cohort->stretch, cohort->at).exponent;
    else
        planner->route->risky = is_risky(cohort, size, reach.x * power_of_2(reach.exponent));
    planner->route->near_zero = planner->route->risky && size < NEAR_ZERO;
}

void route_plan(struct route *route, struct cohort *cohort)
{
    const struct scene *scene = cohort->scene;
    struct planner planner = {route, cohort, wide_from(cohort->reach, 0, cohort->exponent),
                              scene->limit - cohort->latest - cohort_steps(cohort)};
    route->count = 0;
    route->unit = scene->julia ? 0 : power_of_2(scene->unit);

    /* When the largest have left, the rest may be so small that a move's numbers would overflow. */
    if (cohort->reach < power_of_2(PLAIN_EXPONENT - 1))
        add_move(&planner, WIDE_ONE, false, WIDE_ZERO);
    do {
        enter_next_stretch(cohort);
        if (!(cohort->at % SHORTEST_SKIP == 0 && add_skips(&planner)) && !add_plain_steps(&planner))
            add_step(&planner);
        judge_end(&planner);
    } while (!route->risky && route->count < MOST_MOVES && planner.steps_left > 0 &&
             !cohort_at_end(cohort));
}
