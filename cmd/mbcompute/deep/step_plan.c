#include "cmd/mbcompute/deep/step_plan.h"

#define NEAR_ZERO 0x1p-10

struct planner {
    struct step_plan *plan;
    struct perturbed *block;
    struct wide reach; /* a bound on |d| * 2^exponent */
    double steps_left; /* until the first lane reaches the limit */
};

/* Adds d -> (a + s d) d + b dc in true sizes, where s is 1 or 0, and sets the new exponent. */
static void add_planned_step(struct planner *planner, struct wide a, bool squares, struct wide b)
{
    struct perturbed *block = planner->block;
    const struct scene *scene = block->scene;
    const struct wide gain = wide_plus(wide_size(a), squares ? planner->reach : WIDE_ZERO);
    planner->reach =
        wide_plus(wide_times(gain, planner->reach), wide_times(wide_size(b), block->spread));

    const bool escaping = perturbed_at_end(block) && block->segment->ending == ORBIT_ESCAPES;
    const int64_t before = block->exponent, size = planner->reach.exponent;
    block->exponent = size > PLAIN_EXPONENT || escaping ? 0 : size > WIDE_LEAST ? size : before;

    const double of_a = power_of_2(a.exponent + before - block->exponent);
    const double of_b = scene->julia ? 0 : power_of_2(b.exponent + scene->unit - block->exponent);
    planner->plan->step[planner->plan->count++] =
        (struct planned_step){.ax = a.x * of_a,
                              .ay = a.y * of_a,
                              .s = squares ? power_of_2(2 * before - block->exponent) : 0,
                              .bx = b.x * of_b,
                              .by = b.y * of_b};
}

static void enter_next_segment(struct perturbed *block)
{
    if (block->at == SEGMENT_STEPS && !perturbed_at_end(block)) {
        block->segment = reference_orbit_next(block->orbit, block->segment, block->scene->limit);
        block->at = 0;
    }
}

/* The longest BLA step from here that is exact enough, or NULL. Moves the block past it. */
static const struct bla_step *take_bla_step(struct planner *planner, struct wide reach)
{
    struct perturbed *block = planner->block;
    const double most_p = block->scene->tolerance - wide_log(reach);
    const double most_q = block->scene->tolerance - wide_log(block->spread);
    const struct bla_step *found = NULL;
    uint32_t length = SHORTEST_BLA;
    for (size_t k = SEGMENT_BLAS + block->at / SHORTEST_BLA;
         block->at % length == 0 && block->at + length <= block->segment->steps; k /= 2) {
        const struct bla_step *bla = &block->segment->bla_table[k];
        if (wide_log(bla->p) > most_p || wide_log(bla->q) > most_q)
            break;
        found = bla;
        length *= 2;
    }
    if (found) {
        block->at += length / 2;
        planner->steps_left -= length / 2.0;
    }
    return found;
}

/* BLA steps that follow one another make one planned step. */
static bool add_bla_steps(struct planner *planner)
{
    struct perturbed *block = planner->block;
    const struct bla_step *bla = take_bla_step(planner, planner->reach);
    if (!bla)
        return false;
    struct bla_step run = *bla;
    while (planner->steps_left > 0) {
        enter_next_segment(block);
        bla = take_bla_step(planner, wide_plus(wide_times(wide_size(run.a), planner->reach),
                                               wide_times(wide_size(run.b), block->spread)));
        if (!bla)
            break;
        bla_extend(&run, bla);
    }
    add_planned_step(planner, run.a, false, run.b);
    return true;
}

static double plain_size(const struct segment *segment, uint32_t at)
{
    const double x = segment->z[at].x, y = segment->z[at].y;
    return segment->exponent[at] ? 0 : sqrt(x * x + y * y);
}

static bool is_risky(const struct perturbed *block, double size, double reach)
{
    return 2 * reach >= size || (size + reach) * (size + reach) >= block->scene->threshold * 0.999;
}

/* Adds steps in plain doubles, up to the next place where a BLA step can start. */
static bool add_plain_steps(struct planner *planner)
{
    struct perturbed *block = planner->block;
    struct step_plan *plan = planner->plan;
    const struct segment *segment = block->segment;
    const double spread = block->spread.x * power_of_2(block->spread.exponent);
    const size_t before = plan->count;
    double reach = planner->reach.x * power_of_2(planner->reach.exponent);
    for (double size = plain_size(segment, block->at); !block->exponent;) {
        const double next = (2 * size + reach) * reach + spread;
        if (next < power_of_2(PLAIN_EXPONENT) || segment->exponent[block->at])
            break;
        plan->step[plan->count++] = (struct planned_step){
            .ax = 2 * segment->z[block->at].x, .ay = 2 * segment->z[block->at].y, .plain = true};
        reach = next;
        size = plain_size(segment, ++block->at);
        planner->steps_left--;
        if (is_risky(block, size, reach) || block->at % SHORTEST_BLA == 0 ||
            block->at == segment->steps || plan->count == MOST_PLANNED)
            break;
    }
    if (plan->count > before)
        planner->reach = wide_from(reach, 0, 0);
    return plan->count > before;
}

static void add_step(struct planner *planner)
{
    struct perturbed *block = planner->block;
    const struct wide z = segment_point(block->segment, block->at++);
    planner->steps_left--;
    add_planned_step(planner, wide_shifted(z, 1), true, WIDE_ONE);
}

static void judge_end(const struct planner *planner)
{
    const struct perturbed *block = planner->block;
    const double size = plain_size(block->segment, block->at);
    const struct wide reach = planner->reach;
    if (block->exponent)
        planner->plan->risky =
            reach.exponent + 2 >= segment_point(block->segment, block->at).exponent;
    else
        planner->plan->risky = is_risky(block, size, reach.x * power_of_2(reach.exponent));
    planner->plan->near_zero = planner->plan->risky && size < NEAR_ZERO;
}

void plan_steps(struct step_plan *plan, struct perturbed *block)
{
    const struct scene *scene = block->scene;
    struct planner planner = {.plan = plan,
                              .block = block,
                              .reach = wide_from(block->reach, 0, block->exponent),
                              .steps_left = scene->limit - block->latest - perturbed_steps(block)};
    plan->count = 0;
    plan->unit = scene->julia ? 0 : power_of_2(scene->unit);

    /* When the largest have left, the rest may be so small that a step's numbers would overflow. */
    if (block->reach < power_of_2(PLAIN_EXPONENT - 1))
        add_planned_step(&planner, WIDE_ONE, false, WIDE_ZERO);
    do {
        enter_next_segment(block);
        if (!(block->at % SHORTEST_BLA == 0 && add_bla_steps(&planner)) &&
            !add_plain_steps(&planner))
            add_step(&planner);
        judge_end(&planner);
    } while (!plan->risky && plan->count < MOST_PLANNED && planner.steps_left > 0 &&
             !perturbed_at_end(block));
}
