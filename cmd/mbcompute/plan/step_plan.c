#include "cmd/mbcompute/plan/step_plan.h"

#define LEAST_WATCHED 0x1p-5

struct planner {
    struct step_plan *plan;
    struct cursor *cursor;
    size_t most;
    struct floatexp max_delta; /* a bound on |d| * 2^exponent */
    double steps_left;         /* until the first lane reaches the limit */
};

/* Bounds the deltas after a step that multiplies them by at most `gain`, and chooses an exponent to
 * suit. Returns the exponent before. */
static int64_t grow_max_delta(struct planner *planner, struct floatexp gain,
                              struct floatexp size_of_b)
{
    struct cursor *cursor = planner->cursor;
    planner->max_delta = floatexp_plus(floatexp_times(gain, planner->max_delta),
                                       floatexp_times(size_of_b, cursor->max_dc));

    /* Where all lanes will be rebased, the unit must suit Z too. */
    int64_t size = planner->max_delta.exponent;
    if (cursor_at_end(cursor) &&
        (cursor->segment->ending == ORBIT_ESCAPES || cursor->goal != GOAL_ESCAPE))
        size = MAX(size, segment_point(cursor->segment, cursor->at).exponent);
    const int64_t before = cursor->exponent;
    cursor->exponent = size > PLAIN_EXPONENT ? 0 : size > FLOATEXP_LEAST ? size : before;
    return before;
}

/* The power of 2 that takes b (u + iv) to the unit of d, for a b with that exponent. */
static double scale_of_b(const struct cursor *cursor, int64_t exponent)
{
    return cursor->scene->julia ? 0 : power_of_2(exponent + cursor->scene->unit - cursor->exponent);
}

/* Adds d -> (a + s d) d + b dc in true sizes, where s is 1 or 0. */
static void add_planned_step(struct planner *planner, struct floatexp a, bool squares,
                             struct floatexp b)
{
    const struct cursor *cursor = planner->cursor;
    const int64_t before = grow_max_delta(
        planner, floatexp_plus(floatexp_size(a), squares ? planner->max_delta : FLOATEXP_ZERO),
        floatexp_size(b));
    const double of_a = power_of_2(a.exponent + before - cursor->exponent),
                 of_b = scale_of_b(cursor, b.exponent);
    planner->plan->step[planner->plan->count++] =
        (struct planned_step){.ax = a.x * of_a,
                              .ay = a.y * of_a,
                              .s = squares ? power_of_2(2 * before - cursor->exponent) : 0,
                              .bx = b.x * of_b,
                              .by = b.y * of_b};
}

static void add_bla_run(struct planner *planner, const struct bla_step *run)
{
    const struct cursor *cursor = planner->cursor;
    if (cursor->scene->quadratic) {
        add_planned_step(planner, run->a, false, run->b);
        return;
    }
    const int64_t before = grow_max_delta(planner, floatexp_size(run->a), bla_size_of_b(run));
    const double of_a = power_of_2(run->a.exponent + before - cursor->exponent);
    const double ax = run->a.x * of_a, ay = run->a.y * of_a, way = run->mirrors ? -1 : 1;
    const double of_b = scale_of_b(cursor, run->b.exponent),
                 of_conj = scale_of_b(cursor, run->b_conj.exponent);
    const double bx = run->b.x * of_b, by = run->b.y * of_b, cx = run->b_conj.x * of_conj,
                 cy = run->b_conj.y * of_conj;
    planner->plan->general[planner->plan->count++] =
        (struct general_step){.is_bla = true,
                              .bla = {.a = {{ax, -ay * way}, {ay, ax * way}},
                                      .b = {{bx + cx, cy - by}, {by + cy, bx - cx}}}};
}

/* A fold brings no two points further apart, so only the power can make a delta grow. */
static void add_formula_step(struct planner *planner)
{
    struct cursor *cursor = planner->cursor;
    const struct formula *formula = &cursor->scene->formula;
    const uint32_t at = cursor->at++;
    const uint64_t n = cursor->orbit + cursor->segment->start + at;
    const unsigned power = formula_power(formula, n);
    const struct floatexp z = segment_point(cursor->segment, at),
                          largest = floatexp_plus(floatexp_size(z), planner->max_delta);
    const struct floatexp gain = floatexp_scaled(floatexp_power(largest, power - 1), power);
    /* The sample is scaled up but never down, or the powers of small lanes would underflow. */
    struct delta_units units = {.before = grow_max_delta(planner, gain, FLOATEXP_ONE),
                                .sample = MIN(largest.exponent, 0)};
    units.after = cursor->exponent;
    struct step_parts parts;
    planner->plan->general[planner->plan->count++] = (struct general_step){
        .delta = delta_step_at(formula, n, z, segment_parts(cursor->segment, at, &parts), units),
        .dc_scale = scale_of_b(cursor, 0)};
    planner->steps_left--;
}

static void enter_next_segment(struct cursor *cursor)
{
    if (cursor->at == SEGMENT_STEPS && !cursor_at_end(cursor))
        cursor_enter(cursor, cursor->segment->start + SEGMENT_STEPS);
}

static bool is_allowed(const struct planner *planner, const struct bla_step *bla, uint32_t length,
                       struct floatexp max_delta)
{
    const struct cursor *cursor = planner->cursor;
    const double tolerance = (double)cursor->tolerance;
    return floatexp_log(bla->p) <= tolerance - floatexp_log(max_delta) &&
           floatexp_log(bla->q) <= tolerance - floatexp_log(cursor->max_dc) &&
           (cursor->goal != GOAL_LIMIT || length <= planner->steps_left);
}

/* The longest BLA step from here that is exact enough, or NULL. Moves the cursor past it. */
static const struct bla_step *take_bla_step(struct planner *planner, struct floatexp max_delta)
{
    struct cursor *cursor = planner->cursor;
    const struct bla_step *found = NULL;
    uint32_t length = SHORTEST_BLA;
    for (size_t k = SEGMENT_BLAS + cursor->at / SHORTEST_BLA;
         cursor->at % length == 0 && cursor->at + length <= cursor->segment->steps; k /= 2) {
        const struct bla_step *bla = &cursor->segment->bla_table[k];
        if (!is_allowed(planner, bla, length, max_delta))
            break;
        found = bla;
        length *= 2;
    }
    if (found) {
        cursor->at += length / 2;
        planner->steps_left -= length / 2.0;
    }
    return found;
}

static struct floatexp max_delta_after(const struct planner *planner, const struct bla_step *run)
{
    return floatexp_plus(floatexp_times(floatexp_size(run->a), planner->max_delta),
                         floatexp_times(bla_size_of_b(run), planner->cursor->max_dc));
}

/* Extends a run from the end of a segment, past all the segments that need not be unpacked. */
static void pass_whole_segments(struct planner *planner, struct bla_step *run)
{
    struct cursor *cursor = planner->cursor;
    uint64_t step = cursor->segment->start + SEGMENT_STEPS;
    for (; planner->steps_left > SEGMENT_STEPS; step += SEGMENT_STEPS) {
        const struct bla_step *bla = orbit_read_bla(cursor->reader, cursor->segment->orbit, step);
        if (!bla || !is_allowed(planner, bla, SEGMENT_STEPS, max_delta_after(planner, run)))
            break;
        bla_extend(run, bla);
        planner->steps_left -= SEGMENT_STEPS;
    }
    cursor_enter(cursor, step);
}

/* BLA steps that follow one another make one planned step. */
static bool add_bla_steps(struct planner *planner)
{
    struct cursor *cursor = planner->cursor;
    const double before = planner->steps_left;
    const struct bla_step *bla = take_bla_step(planner, planner->max_delta);
    if (!bla)
        return false;
    struct bla_step run = *bla;
    while (planner->steps_left > 0) {
        if (cursor->at == SEGMENT_STEPS && !cursor_at_end(cursor))
            pass_whole_segments(planner, &run);
        bla = take_bla_step(planner, max_delta_after(planner, &run));
        if (!bla)
            break;
        bla_extend(&run, bla);
    }
    add_bla_run(planner, &run);
    planner->plan->end.after_long_bla =
        cursor->tracing && before - planner->steps_left >= TRACE_WINDOW;
    return true;
}

static double plain_size(const struct segment *segment, uint32_t at)
{
    const double x = segment->z[at].x, y = segment->z[at].y;
    return segment->exponent[at] ? 0 : sqrt(x * x + y * y);
}

static bool needs_test(const struct cursor *cursor, double size, double max_delta)
{
    return (cursor->scene->quadratic ? 2 : 3) * max_delta >= size ||
           (size + max_delta) * (size + max_delta) >= cursor->scene->handover * 0.999;
}

static void add_plain_step(struct step_plan *plan, const struct segment *segment, uint32_t at)
{
    plan->step[plan->count++] = (struct planned_step){.ax = 2 * segment->z[at].x,
                                                      .ay = 2 * segment->z[at].y,
                                                      .s = 1,
                                                      .bx = plan->unit,
                                                      .plain = true};
}

/* Adds steps in plain doubles, up to the next place where a BLA step can start. */
static bool add_plain_steps(struct planner *planner)
{
    struct cursor *cursor = planner->cursor;
    struct step_plan *plan = planner->plan;
    const struct segment *segment = cursor->segment;
    const double max_dc = cursor->max_dc.x * power_of_2(cursor->max_dc.exponent);
    const size_t before = plan->count;
    double max_delta = planner->max_delta.x * power_of_2(planner->max_delta.exponent);
    for (double size = plain_size(segment, cursor->at); !cursor->exponent;) {
        const double next = (2 * size + max_delta) * max_delta + max_dc;
        if (next < power_of_2(PLAIN_EXPONENT) || segment->exponent[cursor->at])
            break;
        add_plain_step(plan, segment, cursor->at);
        max_delta = next;
        size = plain_size(segment, ++cursor->at);
        planner->steps_left--;
        if (needs_test(cursor, size, max_delta) || cursor->at % SHORTEST_BLA == 0 ||
            cursor->at == segment->steps || plan->count >= planner->most ||
            planner->steps_left == 0)
            break;
    }
    if (plan->count > before)
        planner->max_delta = floatexp_from(max_delta, 0, 0);
    return plan->count > before;
}

static void add_step(struct planner *planner)
{
    struct cursor *cursor = planner->cursor;
    const struct floatexp z = segment_point(cursor->segment, cursor->at++);
    planner->steps_left--;
    add_planned_step(planner, floatexp_shifted(z, 1), true, FLOATEXP_ONE);
}

static bool needs_test_within(const struct cursor *cursor, struct floatexp max_delta)
{
    if (cursor->exponent)
        return max_delta.exponent + 2 >= segment_point(cursor->segment, cursor->at).exponent;
    return needs_test(cursor, plain_size(cursor->segment, cursor->at), floatexp_real(max_delta, 0));
}

bool cursor_needs_test(const struct cursor *cursor)
{
    return needs_test_within(cursor, floatexp_from(cursor->max_delta, 0, cursor->exponent));
}

static void start_plan(struct step_plan *plan, const struct scene *scene)
{
    plan->count = 0;
    plan->unit = scene->julia ? 0 : power_of_2(scene->unit);
    plan->end = (struct plan_end){0};
}

bool plan_watched_steps(struct step_plan *plan, struct cursor *cursor)
{
    if (cursor->exponent || cursor->max_delta < LEAST_WATCHED ||
        cursor->at == cursor->segment->steps)
        return false;
    const double most = MIN(cursor->limit - cursor->max_count - cursor_steps(cursor),
                            MIN(cursor->segment->steps - cursor->at, MOST_WATCHED));
    start_plan(plan, cursor->scene);
    do
        add_plain_step(plan, cursor->segment, cursor->at++);
    while ((double)plan->count < most && !cursor_is_near_zero(cursor));
    plan->end = (struct plan_end){.span = (double)plan->count,
                                  .watched = true,
                                  .needs_test = true,
                                  .near_zero = cursor_is_near_zero(cursor)};
    return true;
}

void plan_steps(struct step_plan *plan, struct cursor *cursor, size_t most)
{
    const struct scene *scene = cursor->scene;
    struct planner planner = {.plan = plan,
                              .cursor = cursor,
                              .most = most,
                              .max_delta = floatexp_from(cursor->max_delta, 0, cursor->exponent),
                              .steps_left =
                                  cursor->limit - cursor->max_count - cursor_steps(cursor)};
    const double steps_left = planner.steps_left;
    start_plan(plan, scene);

    /* When the largest lanes have left, the others may be so small that the numbers of a step would
     * overflow. An empty BLA step then changes the exponent first. */
    if (cursor->max_delta < power_of_2(PLAIN_EXPONENT - 1))
        add_bla_run(&planner, &(struct bla_step){
                                  .a = FLOATEXP_ONE, .b = FLOATEXP_ZERO, .b_conj = FLOATEXP_ZERO});
    do {
        enter_next_segment(cursor);
        if (cursor->at % SHORTEST_BLA || !add_bla_steps(&planner)) {
            if (!scene->quadratic)
                add_formula_step(&planner);
            else if (!add_plain_steps(&planner))
                add_step(&planner);
        }
        plan->end.needs_test = needs_test_within(cursor, planner.max_delta);
        plan->end.span = steps_left - planner.steps_left;
    } while (!plan->end.needs_test && plan->count < most && planner.steps_left > 0 &&
             !cursor_at_end(cursor) && !(cursor->tracing && plan->end.span >= TRACE_WINDOW));
    assert(plan->count <= MOST_PLANNED);
    plan->end.near_zero = plan->end.needs_test && cursor_is_near_zero(cursor);
}
