#include "cmd/mbimport/format/kfr_formula.h"

#include "cmd/mbimport/location/hybrid.h"
#include "cmd/mbimport/location/keys.h"
#include "common/text/number.h"
#include "common/text/source.h"
#include "common/view/exchange.h"

#include <math.h>
#include <string.h>

enum { ABS_RE, ABS_IM, NEGATE_RE, NEGATE_IM, POWER, FACTOR_RE, FACTOR_IM, OPERAND_NUMBERS };
enum { ADD, SUBTRACT, MULTIPLY, DIVIDE };

/* Up to this version, type 4 at power 3 is (-x + iy)^3 + c: ours, turned by an eighth. */
enum { LAST_TURNED_TRICORN = 2150300 };

/* The later types that are ours, if mirrored or turned. Each has a power of its own. */
static const struct later_type {
    uint32_t type, power;
    unsigned folds;
    bool negate_v;
} later_types[] = {
    {.type = 10, .power = 3, .folds = ABS_X | ABS_V, .negate_v = true},
    {.type = 12, .power = 3, .folds = ABS_Y},
    {.type = 13, .power = 3, .folds = ABS_V},
    {.type = 15, .power = 4, .folds = ABS_Y},
    {.type = 17, .power = 4, .folds = ABS_X | NEGATE_Y},
    {.type = 18, .power = 4, .folds = ABS_Y | ABS_U},
    {.type = 20, .power = 4, .folds = ABS_X | NEGATE_Y | ABS_U},
    {.type = 22, .power = 4, .folds = NEGATE_Y | ABS_U},
    {.type = 27, .power = 5, .folds = ABS_X},
    {.type = 28, .power = 5, .folds = ABS_X | NEGATE_Y},
    {.type = 29, .power = 5, .folds = NEGATE_Y | ABS_U},
    {.type = 30, .power = 5, .folds = ABS_X | ABS_V, .negate_v = true},
};

static bool set_later_type(const struct later_type *later, struct location *location,
                           struct fault *fault)
{
    struct hybrid hybrid = {0};
    struct probes z = probes_start();
    probes_fold(&z, later->folds & ABS_X, later->folds & ABS_Y, false, later->folds & NEGATE_Y);
    probes_raise(&z, later->power);
    probes_fold(&z, later->folds & ABS_U, later->folds & ABS_V, false, later->negate_v);
    return hybrid_add(&hybrid, &z, 1, fault) && hybrid_finish(&hybrid, 0, location, fault);
}

bool kfr_read_type(uint32_t type, const char *power, uint32_t version, struct location *location,
                   struct fault *fault)
{
    for (size_t i = 0; i < LENGTH(later_types); i++)
        if (later_types[i].type == type)
            return set_later_type(&later_types[i], location, fault);
    if (type >= KFR_TYPES)
        return FAIL(fault, "FractalType %u: we do not draw that formula", type);
    if (power && !read_power(location, "Power", power, fault))
        return false;
    struct formula_step *step = location->view.formula.step;
    step->folds = kfr_type_folds[type];
    if (type == KFR_TRICORN && step->power == 3 && version <= LAST_TURNED_TRICORN)
        location->to_ours.eighths = 1;
    return true;
}

static char *next_part(char **text, const char *mark, struct fault *fault)
{
    if (!*text)
        fault_set(fault, "it is cut short");
    return *text ? trim(strsep(text, mark)) : NULL;
}

static bool next_whole(char **text, const char *mark, uint32_t min, uint32_t max, uint32_t *value,
                       struct fault *fault)
{
    const char *part = next_part(text, mark, fault);
    return part && number_whole(part, min, max, value, fault);
}

static bool apply_operand(char **line, struct probes *z, struct fault *fault)
{
    char *text = next_part(line, ";", fault);
    double number[OPERAND_NUMBERS];
    for (int i = 0; i < OPERAND_NUMBERS; i++) {
        const char *part = next_part(&text, ",", fault);
        if (!part || !number_real(part, i > POWER ? -1e9 : 0, 1e9, &number[i], fault))
            return false;
    }
    probes_fold(z, number[ABS_RE] != 0, number[ABS_IM] != 0, number[NEGATE_RE] != 0,
                number[NEGATE_IM] != 0);
    probes_raise(z, (uint32_t)number[POWER]);
    probes_scale(z, number[FACTOR_RE] + number[FACTOR_IM] * I);
    return true;
}

static bool apply_line(char *line, struct probes *z, struct fault *fault)
{
    struct probes other = *z;
    uint32_t operation;
    if (!apply_operand(&line, z, fault) || !apply_operand(&line, &other, fault) ||
        !next_whole(&line, ";", ADD, DIVIDE, &operation, fault))
        return false;
    for (int i = 0; i < PROBES; i++) {
        const double complex a = z->z[i], b = other.z[i];
        z->z[i] = operation == ADD        ? a + b
                  : operation == SUBTRACT ? a - b
                  : operation == MULTIPLY ? a * b
                                          : a / b;
    }
    return true;
}

static bool add_stanza(char *stanza, struct hybrid *hybrid, struct fault *fault)
{
    uint32_t repeats;
    if (!next_whole(&stanza, "|", 1, UINT32_MAX, &repeats, fault))
        return false;
    struct probes z = probes_start();
    while (stanza)
        if (!apply_line(strsep(&stanza, "|"), &z, fault))
            return false;
    return hybrid_add(hybrid, &z, repeats, fault);
}

/* The text is LOOP/STANZA/STANZA..., a stanza is REPEATS|LINE|LINE..., and a line is
 * OPERAND;OPERAND;OPERATOR. A step runs the lines of a stanza in turn, and adds c. */
bool kfr_read_hybrid(char *text, struct location *location, struct fault *fault)
{
    struct hybrid hybrid = {0};
    uint32_t loop_stanza, loop = MOST_STEPS;
    if (!next_whole(&text, "/", 0, MOST_STEPS, &loop_stanza, fault))
        return false;
    for (uint32_t stanza = 0; text; stanza++) {
        if (stanza == loop_stanza)
            loop = hybrid.count;
        if (!add_stanza(strsep(&text, "/"), &hybrid, fault))
            return false;
    }
    return hybrid_finish(&hybrid, loop, location, fault);
}
