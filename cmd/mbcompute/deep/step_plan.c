#include "cmd/mbcompute/deep/step_plan.h"

#define NEAR_ZERO 0x1p-10
#define LEAST_WATCHED 0x1p-5

struct planner {
    struct step_plan *plan;
    struct course *course;
    size_t most;
    struct wide reach; /* a bound on |d| * 2^exponent */
    double steps_left; /* until the first lane reaches the limit */
};

/* Sets the reach after a step, and the exponent to suit. Returns the exponent before. */
static int64_t reach_out(struct planner *planner, struct wide gain, struct wide size_of_b)
{
    struct course *course = planner->course;
    planner->reach =
        wide_plus(wide_times(gain, planner->reach), wide_times(size_of_b, course->spread));

    /* Where all lanes will be rebased, the unit must suit Z too. */
    int64_t size = planner->reach.exponent;
    if (course_at_end(course) &&
        (course->segment->ending == ORBIT_ENDS || course->goal != GOAL_ESCAPE))
        size = MAX(size, segment_point(course->segment, course->at).exponent);
    const int64_t before = course->exponent;
    course->exponent = size > PLAIN_EXPONENT ? 0 : size > WIDE_LEAST ? size : before;
    return before;
}

/* What takes b (u + iv) to the unit of d, but for the mantissa of b. */
static double scale_of_b(const struct course *course, int64_t exponent)
{
    return course->scene->julia ? 0 : power_of_2(exponent + course->scene->unit - course->exponent);
}

/* Adds d -> (a + s d) d + b dc in true sizes, where s is 1 or 0. */
static void add_planned_step(struct planner *planner, struct wide a, bool squares, struct wide b)
{
    const struct course *course = planner->course;
    const int64_t before = reach_out(
        planner, wide_plus(wide_size(a), squares ? planner->reach : WIDE_ZERO), wide_size(b));
    const double of_a = power_of_2(a.exponent + before - course->exponent),
                 of_b = scale_of_b(course, b.exponent);
    planner->plan->step[planner->plan->count++] =
        (struct planned_step){.ax = a.x * of_a,
                              .ay = a.y * of_a,
                              .s = squares ? power_of_2(2 * before - course->exponent) : 0,
                              .bx = b.x * of_b,
                              .by = b.y * of_b};
}

static void add_skip(struct planner *planner, const struct bla_step *run)
{
    const struct course *course = planner->course;
    if (course->scene->quadratic) {
        add_planned_step(planner, run->a, false, run->b);
        return;
    }
    const int64_t before = reach_out(planner, wide_size(run->a), bla_size_of_b(run));
    const double of_a = power_of_2(run->a.exponent + before - course->exponent);
    const double ax = run->a.x * of_a, ay = run->a.y * of_a, way = run->mirrors ? -1 : 1;
    const double of_b = scale_of_b(course, run->b.exponent),
                 of_conj = scale_of_b(course, run->b_conj.exponent);
    const double bx = run->b.x * of_b, by = run->b.y * of_b, cx = run->b_conj.x * of_conj,
                 cy = run->b_conj.y * of_conj;
    planner->plan->general[planner->plan->count++] =
        (struct general_step){.skip = {.a = {{ax, -ay * way}, {ay, ax * way}},
                                       .b = {{bx + cx, cy - by}, {by + cy, bx - cx}}}};
}

/* A fold brings no two points further apart, so it leaves the reach alone. */
static void add_formula_step(struct planner *planner)
{
    struct course *course = planner->course;
    const uint32_t at = course->at++;
    const struct formula_step step =
        formula_step_at(&course->scene->formula, course->phase + course->segment->start + at);
    const struct wide z = segment_point(course->segment, at),
                      largest = wide_plus(wide_size(z), planner->reach);
    const int64_t before =
        reach_out(planner, wide_scaled(wide_power(largest, step.power - 1U), step.power), WIDE_ONE);
    /* Scaling large numbers down would make the powers of small lanes underflow. */
    const int64_t unit = MIN(largest.exponent, 0);
    const double of_z = power_of_2(z.exponent - unit);
    struct planned_terms terms = {
        .x = z.x * of_z,
        .y = z.y * of_z,
        .s = power_of_2(before - unit),
        .gain = power_of_2(unit * (step.power - 1) + before - course->exponent),
        .b = scale_of_b(course, 0)};
    formula_fold(step, &terms.x, &terms.y);
    for (int part = 0; step.folds & ABS_FOLDS && part < FOLD_PARTS; part++)
        terms.parts[part] = wide_real(segment_part(course->segment, at, part),
                                      part < FOLD_U ? before : course->exponent);
    planner->plan->general[planner->plan->count++] =
        (struct general_step){.of = step, .terms = terms};
    planner->steps_left--;
}

static void enter_next_segment(struct course *course)
{
    if (course->at == SEGMENT_STEPS && !course_at_end(course)) {
        course->segment =
            reference_orbit_next(course->segment->orbit, course->segment, course->scene->limit);
        course->at = 0;
    }
}

/* The longest BLA step from here that is exact enough, or NULL. Moves the course past it. */
static const struct bla_step *take_bla_step(struct planner *planner, struct wide reach)
{
    struct course *course = planner->course;
    const double most_p = course->scene->tolerance - wide_log(reach);
    const double most_q = course->scene->tolerance - wide_log(course->spread);
    const struct bla_step *found = NULL;
    uint32_t length = SHORTEST_BLA;
    for (size_t k = SEGMENT_BLAS + course->at / SHORTEST_BLA;
         course->at % length == 0 && course->at + length <= course->segment->steps; k /= 2) {
        const struct bla_step *bla = &course->segment->bla_table[k];
        if (wide_log(bla->p) > most_p || wide_log(bla->q) > most_q ||
            (course->goal == GOAL_LIMIT && length > planner->steps_left))
            break;
        found = bla;
        length *= 2;
    }
    if (found) {
        course->at += length / 2;
        planner->steps_left -= length / 2.0;
    }
    return found;
}

/* BLA steps that follow one another make one planned step. */
static bool add_bla_steps(struct planner *planner)
{
    struct course *course = planner->course;
    const double before = planner->steps_left;
    const struct bla_step *bla = take_bla_step(planner, planner->reach);
    if (!bla)
        return false;
    struct bla_step run = *bla;
    while (planner->steps_left > 0) {
        enter_next_segment(course);
        bla = take_bla_step(planner, wide_plus(wide_times(wide_size(run.a), planner->reach),
                                               wide_times(bla_size_of_b(&run), course->spread)));
        if (!bla)
            break;
        bla_extend(&run, bla);
    }
    add_skip(planner, &run);
    planner->plan->end.skipped = course->tracing && before - planner->steps_left >= TRACE_WINDOW;
    return true;
}

static double plain_size(const struct segment *segment, uint32_t at)
{
    const double x = segment->z[at].x, y = segment->z[at].y;
    return segment->exponent[at] ? 0 : sqrt(x * x + y * y);
}

static bool is_risky(const struct course *course, double size, double reach)
{
    return (course->scene->quadratic ? 2 : 3) * reach >= size ||
           (size + reach) * (size + reach) >= course->scene->handover * 0.999;
}

static void add_plain_step(struct step_plan *plan, const struct segment *segment, uint32_t at)
{
    plan->step[plan->count++] = (struct planned_step){.ax = 2 * segment->z[at].x,
                                                      .ay = 2 * segment->z[at].y,
                                                      .s = 1,
                                                      .bx = plan->unit,
                                                      .plain = true};
}

static bool is_near_zero(const struct course *course)
{
    const double x = course->segment->z[course->at].x, y = course->segment->z[course->at].y;
    return x * x + y * y < NEAR_ZERO * NEAR_ZERO;
}

/* Adds steps in plain doubles, up to the next place where a BLA step can start. */
static bool add_plain_steps(struct planner *planner)
{
    struct course *course = planner->course;
    struct step_plan *plan = planner->plan;
    const struct segment *segment = course->segment;
    const double spread = course->spread.x * power_of_2(course->spread.exponent);
    const size_t before = plan->count;
    double reach = planner->reach.x * power_of_2(planner->reach.exponent);
    for (double size = plain_size(segment, course->at); !course->exponent;) {
        const double next = (2 * size + reach) * reach + spread;
        if (next < power_of_2(PLAIN_EXPONENT) || segment->exponent[course->at])
            break;
        add_plain_step(plan, segment, course->at);
        reach = next;
        size = plain_size(segment, ++course->at);
        planner->steps_left--;
        if (is_risky(course, size, reach) || course->at % SHORTEST_BLA == 0 ||
            course->at == segment->steps || plan->count >= planner->most ||
            planner->steps_left == 0)
            break;
    }
    if (plan->count > before)
        planner->reach = wide_from(reach, 0, 0);
    return plan->count > before;
}

static void add_step(struct planner *planner)
{
    struct course *course = planner->course;
    const struct wide z = segment_point(course->segment, course->at++);
    planner->steps_left--;
    add_planned_step(planner, wide_shifted(z, 1), true, WIDE_ONE);
}

static bool is_risky_within(const struct course *course, struct wide reach)
{
    if (course->exponent)
        return reach.exponent + 2 >= segment_point(course->segment, course->at).exponent;
    return is_risky(course, plain_size(course->segment, course->at), wide_real(reach, 0));
}

bool course_is_risky(const struct course *course)
{
    return is_risky_within(course, wide_from(course->reach, 0, course->exponent));
}

static void start_plan(struct step_plan *plan, const struct scene *scene)
{
    plan->count = 0;
    plan->unit = scene->julia ? 0 : power_of_2(scene->unit);
    plan->end = (struct plan_end){0};
}

bool plan_watched_steps(struct step_plan *plan, struct course *course)
{
    if (course->exponent || course->reach < LEAST_WATCHED || course->at == course->segment->steps)
        return false;
    const double most = MIN(course->limit - course->latest - course_steps(course),
                            MIN(course->segment->steps - course->at, MOST_WATCHED));
    start_plan(plan, course->scene);
    do
        add_plain_step(plan, course->segment, course->at++);
    while ((double)plan->count < most && !is_near_zero(course));
    plan->end = (struct plan_end){.span = (double)plan->count,
                                  .watched = true,
                                  .risky = true,
                                  .near_zero = is_near_zero(course)};
    return true;
}

void plan_steps(struct step_plan *plan, struct course *course, size_t most)
{
    const struct scene *scene = course->scene;
    struct planner planner = {.plan = plan,
                              .course = course,
                              .most = most,
                              .reach = wide_from(course->reach, 0, course->exponent),
                              .steps_left = course->limit - course->latest - course_steps(course)};
    const double steps_left = planner.steps_left;
    start_plan(plan, scene);

    /* When the largest have left, the rest may be so small that a step's numbers would overflow. */
    if (course->reach < power_of_2(PLAIN_EXPONENT - 1))
        add_skip(&planner, &(struct bla_step){.a = WIDE_ONE, .b = WIDE_ZERO, .b_conj = WIDE_ZERO});
    do {
        enter_next_segment(course);
        if (course->at % SHORTEST_BLA || !add_bla_steps(&planner)) {
            if (!scene->quadratic)
                add_formula_step(&planner);
            else if (!add_plain_steps(&planner))
                add_step(&planner);
        }
        plan->end.risky = is_risky_within(course, planner.reach);
        plan->end.span = steps_left - planner.steps_left;
    } while (!plan->end.risky && plan->count < most && planner.steps_left > 0 &&
             !course_at_end(course) && !(course->tracing && plan->end.span >= TRACE_WINDOW));
    plan->end.near_zero = plan->end.risky && is_near_zero(course);
}
