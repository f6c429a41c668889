#include "cmd/mbcompute/exact/interpolation.h"

enum { ROUGH_BITS = 32 };

void precise_point_init(struct precise_point *point, mpfr_prec_t bits)
{
    mpfr_inits2(bits, point->x, point->y, (mpfr_ptr)0);
    mpfr_set_zero(point->x, 1);
    mpfr_set_zero(point->y, 1);
}

void precise_point_clear(struct precise_point *point)
{
    mpfr_clears(point->x, point->y, (mpfr_ptr)0);
}

void precise_point_multiply(struct precise_point *product, const struct precise_point *a,
                            const struct precise_point *b)
{
    mpfr_fmms(product->x, a->x, b->x, a->y, b->y, MPFR_RNDN);
    mpfr_fmma(product->y, a->x, b->y, a->y, b->x, MPFR_RNDN);
}

static void subtract(struct precise_point *difference, const struct precise_point *a,
                     const struct precise_point *b)
{
    mpfr_sub(difference->x, a->x, b->x, MPFR_RNDN);
    mpfr_sub(difference->y, a->y, b->y, MPFR_RNDN);
}

static struct floatexp rough_difference(const struct precise_point *a,
                                        const struct precise_point *b)
{
    MPFR_DECL_INIT(x, ROUGH_BITS);
    MPFR_DECL_INIT(y, ROUGH_BITS);
    mpfr_sub(x, a->x, b->x, MPFR_RNDN);
    mpfr_sub(y, a->y, b->y, MPFR_RNDN);
    return precise_to_floatexp(x, y);
}

int64_t precise_point_gap(const struct precise_point *a, const struct precise_point *b)
{
    return rough_difference(a, b).exponent;
}

int64_t interpolation_weight(const struct node *const *nodes, size_t count, size_t i,
                             const struct precise_point *place)
{
    struct floatexp weight = FLOATEXP_ONE;
    for (size_t j = 0; j < count; j++)
        if (j != i)
            weight = floatexp_times(
                weight, floatexp_over(rough_difference(place, &nodes[j]->place),
                                      rough_difference(&nodes[i]->place, &nodes[j]->place)));
    return weight.exponent;
}

/* Multiplies by place - nodes[j], for each j but i. */
static void multiply_by_differences(struct precise_point *product, const struct node *const *nodes,
                                    size_t count, size_t i, const struct precise_point *place)
{
    struct precise_point factor, next;
    precise_point_init(&factor, mpfr_get_prec(product->x));
    precise_point_init(&next, mpfr_get_prec(product->x));
    for (size_t j = 0; j < count; j++)
        if (j != i) {
            subtract(&factor, place, &nodes[j]->place);
            precise_point_multiply(&next, product, &factor);
            mpfr_swap(product->x, next.x);
            mpfr_swap(product->y, next.y);
        }
    precise_point_clear(&factor);
    precise_point_clear(&next);
}

/* Adds a / b to the sum, and uses b up. */
static void add_quotient(struct precise_point *sum, const struct precise_point *a,
                         struct precise_point *b)
{
    struct precise_point quotient;
    precise_point_init(&quotient, mpfr_get_prec(a->x));
    mpfr_neg(b->y, b->y, MPFR_RNDN);
    precise_point_multiply(&quotient, a, b);
    mpfr_fmma(b->x, b->x, b->x, b->y, b->y, MPFR_RNDN);
    mpfr_ui_div(b->x, 1, b->x, MPFR_RNDN);
    mpfr_fma(sum->x, quotient.x, b->x, sum->x, MPFR_RNDN);
    mpfr_fma(sum->y, quotient.y, b->x, sum->y, MPFR_RNDN);
    precise_point_clear(&quotient);
}

/* The weights add up to 1, so each value can be taken as its difference from the first. The terms
 * are then small, and need few bits. */
void interpolate(struct precise_point *value, const struct node *const *nodes, size_t count,
                 const struct precise_point *place, int64_t tolerance)
{
    mpfr_set(value->x, nodes[0]->value.x, MPFR_RNDN);
    mpfr_set(value->y, nodes[0]->value.y, MPFR_RNDN);
    for (size_t i = 1; i < count; i++) {
        const int64_t size = interpolation_weight(nodes, count, i, place) +
                             precise_point_gap(&nodes[i]->value, &nodes[0]->value);
        const mpfr_prec_t bits = (mpfr_prec_t)MAX(size - tolerance, 0) + ROUGH_BITS;
        struct precise_point above, below;
        precise_point_init(&above, bits);
        precise_point_init(&below, bits);
        subtract(&above, &nodes[i]->value, &nodes[0]->value);
        mpfr_set_ui(below.x, 1, MPFR_RNDN);
        multiply_by_differences(&above, nodes, count, i, place);
        multiply_by_differences(&below, nodes, count, i, &nodes[i]->place);
        add_quotient(value, &above, &below);
        precise_point_clear(&above);
        precise_point_clear(&below);
    }
}
