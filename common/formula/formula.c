#include "common/formula/formula.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/formula/fold.h"
#include "common/text/nearest.h"
#include "common/text/number.h"
#include "common/text/other_words.h"

#include <assert.h>
#include <math.h>
#include <string.h>

const struct named_formula named_formulas[] = {
    {.name = "mandelbrot"},
    {.name = "burning-ship", .folds = ABS_X | ABS_Y, .drawn_down = true},
    {.name = "tricorn", .folds = NEGATE_Y},
    {.name = "celtic", .folds = ABS_U},
    {.name = "buffalo", .folds = ABS_U | ABS_V, .drawn_down = true},
    {.name = "celtic-tricorn", .folds = NEGATE_Y | ABS_U},
    {.name = "perpendicular", .folds = ABS_X | NEGATE_Y},
    {.name = "perpendicular-ship", .folds = ABS_Y | NEGATE_Y},
    {.name = "perpendicular-celtic", .folds = ABS_X | NEGATE_Y | ABS_U},
    {.name = "perpendicular-buffalo", .folds = ABS_Y | NEGATE_Y | ABS_U},
    {0},
};

const struct formula formula_quadratic = {.step = {{.power = 2}}, .count = 1};

const char *formula_name(size_t position)
{
    return named_formulas[position].name;
}

static bool no_such_formula(const char *name, struct fault *fault)
{
    const struct other_word *other = other_word_next(name, NULL);
    if (other)
        return FAIL(fault, "no formula '%.40s'; use %s", name, other->advice);
    struct buffer names = {0};
    for (const struct named_formula *named = named_formulas; named->name; named++)
        buffer_format(&names, "%s%s", names.length ? ", " : "", named->name);
    fault_set(fault, "no formula '%.40s'%s; there are %s", name, hint_among(name, names.data).text,
              names.data);
    buffer_free(&names);
    return false;
}

static bool parse_step(struct formula_step *step, char *text, struct fault *fault)
{
    const char *name = strsep(&text, ":");
    const struct named_formula *named = named_formulas;
    while (named->name && strcasecmp(named->name, name) != 0)
        named++;
    if (!named->name)
        return no_such_formula(name, fault);
    uint32_t power = 0;
    if (text && !number_whole(text, LEAST_POWER, MAX_POWER, &power, fault))
        return FAIL(fault, "the power '%.40s' is not a whole number from %d to %d", text,
                    LEAST_POWER, MAX_POWER);
    *step = (struct formula_step){.folds = (uint8_t)named->folds, .power = (uint8_t)power};
    return true;
}

bool formula_parse(struct formula *formula, const char *text, struct fault *fault)
{
    char *copy = xstrdup(text);
    bool valid = true;
    *formula = (struct formula){0};
    for (char *rest = copy; valid && rest;)
        valid = formula->count < MAX_HYBRID
                    ? parse_step(&formula->step[formula->count++], strsep(&rest, ","), fault)
                    : FAIL(fault, "a hybrid has over %d steps, the limit", MAX_HYBRID);
    free(copy);
    return valid;
}

void formula_settle(struct formula *formula, uint32_t power)
{
    struct formula_step *step = formula->step;
    const uint32_t count = MAX(formula->count, 1);
    for (uint32_t i = 0; i < count; i++)
        if (!step[i].power)
            step[i].power = (uint8_t)power;
    uint32_t period = 1;
    while (count % period || memcmp(step, step + period, (count - period) * sizeof *step) != 0)
        period++;
    memset(step + period, 0, (count - period) * sizeof *step);
    formula->count = period;
}

bool formula_overrules_power(const struct formula *formula, uint32_t power)
{
    bool all_named = true, all_agree = true;
    for (uint32_t i = 0; i < formula->count; i++) {
        all_named &= formula->step[i].power != 0;
        all_agree &= formula->step[i].power == power;
    }
    return all_named && !all_agree;
}

static const struct named_formula *formula_named_by(unsigned folds)
{
    const struct named_formula *named = named_formulas;
    while (named->folds != folds)
        named++;
    assert(named->name);
    return named;
}

char *formula_text(const struct formula *formula)
{
    struct buffer text = {0};
    for (uint32_t i = 0; i < formula->count; i++) {
        buffer_format(&text, "%s%s", i ? "," : "", formula_named_by(formula->step[i].folds)->name);
        if (formula->step[i].power > LEAST_POWER)
            buffer_format(&text, ":%u", formula->step[i].power);
    }
    return buffer_take(&text);
}

static unsigned all_folds(const struct formula *formula)
{
    unsigned folds = 0;
    for (uint32_t i = 0; i < formula->count; i++)
        folds |= formula->step[i].folds;
    return folds;
}

bool formula_is_quadratic(const struct formula *formula)
{
    return formula_is_holomorphic(formula) && formula_highest_power(formula) == LEAST_POWER;
}

bool formula_is_holomorphic(const struct formula *formula)
{
    return !all_folds(formula);
}

bool formula_has_creases(const struct formula *formula)
{
    return all_folds(formula) & ABS_FOLDS;
}

bool formula_cycle_attracts_zero(const struct formula *formula)
{
    return formula->count == 1 && formula_is_holomorphic(formula);
}

bool formula_is_drawn_down(const struct formula *formula)
{
    return formula_named_by(formula->step[0].folds)->drawn_down;
}

uint32_t formula_highest_power(const struct formula *formula)
{
    uint32_t power = LEAST_POWER;
    for (uint32_t i = 0; i < formula->count; i++)
        power = MAX(power, formula->step[i].power);
    return power;
}

double formula_mean_power(const struct formula *formula)
{
    double product = 1;
    for (uint32_t i = 0; i < formula->count; i++)
        product *= formula->step[i].power;
    return pow(product, 1.0 / formula->count);
}

void fold_point(struct formula_step step, double *x, double *y)
{
    *x = step.folds & ABS_X ? fabs(*x) : *x;
    *y = (step.folds & ABS_Y ? fabs(*y) : *y) * (step.folds & NEGATE_Y ? -1 : 1);
}

void formula_iterate(const struct formula *formula, uint64_t n, double *x, double *y, double cx,
                     double cy)
{
    const struct formula_step step = formula_step_at(formula, n);
    fold_point(step, x, y);
    const double re = *x, im = *y;
    double u = re, v = im;
    for (int i = 1; i < step.power; i++) {
        const double next = u * re - v * im;
        v = u * im + v * re;
        u = next;
    }
    *x = (step.folds & ABS_U ? fabs(u) : u) + cx;
    *y = (step.folds & ABS_V ? fabs(v) : v) + cy;
}
