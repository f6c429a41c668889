#include "cmd/mbdump/exr_channels.h"

#include "common/base/die.h"
#include "common/base/limits.h"

#include <math.h>
#include <string.h>

/* The float just under 1. */
#define MOST_FRACTION 0x0.ffffffp0

struct exr_sample {
    double value[CHANNEL_OTHER + 1]; /* by kind; mu and iter are NAN if they were not chosen */
    double count, fraction;          /* the count is infinite for a sample that did not escape */
};

/* Their smooth count runs from n to n + 1 over the samples that escape at step n. The count is n
 * even where mu was rounded past an end of that range; but where mu lies well outside it, as in a
 * hybrid of unequal powers, the sum matters more. */
static void split_count(struct exr_sample *sample, const struct field *field, double offset)
{
    const double smooth = sample->value[CHANNEL_MU] + offset, iter = sample->value[CHANNEL_ITER];
    if (isnan(smooth))
        sample->count = iter == (double)field->limit ? INFINITY : iter;
    else
        sample->count = fabs(smooth - iter - 0.5) < 0.5 + 1.0 / 128 ? iter : floor(smooth);
    sample->fraction = isfinite(smooth) ? CLAMP(smooth - sample->count, 0, MOST_FRACTION) : 0;
}

/* 0 would mean that there is no data. */
static double biased_count(const struct exr_sample *sample)
{
    return fmin(fmax(sample->count + ITERATIONS_BIAS, 1), UINT32_MAX);
}

/* A long count is in two halves, which are both all ones in the set. */
static uint64_t long_count(const struct exr_sample *sample)
{
    const double biased = fmax(sample->count + ITERATIONS_BIAS, 1);
    return biased < 0x1p63 ? (uint64_t)biased : UINT64_MAX;
}

static double low_half(const struct exr_sample *sample)
{
    return (uint32_t)long_count(sample);
}

static double high_half(const struct exr_sample *sample)
{
    return (uint32_t)(long_count(sample) >> 32);
}

static double fraction(const struct exr_sample *sample)
{
    return sample->fraction;
}

static double turns(const struct exr_sample *sample)
{
    const double part = sample->value[CHANNEL_ANGLE] / (2 * M_PI);
    return fmin(part - floor(part), MOST_FRACTION);
}

static double distance_right(const struct exr_sample *sample)
{
    return sample->value[CHANNEL_DISTANCE] * cos(sample->value[CHANNEL_NORMAL]);
}

static double distance_down(const struct exr_sample *sample)
{
    return 0 - sample->value[CHANNEL_DISTANCE] * sin(sample->value[CHANNEL_NORMAL]);
}

static void add(struct exr_row *row, const char *name, double (*value)(const struct exr_sample *))
{
    const bool whole = value == biased_count || value == low_half || value == high_half;
    row->channel[row->count++] = (struct exr_channel){.name = name, .value = value, .whole = whole};
}

void exr_row_plan(struct exr_row *row, const struct layout *chosen, uint64_t limit)
{
    const bool directed = layout_find(chosen, "distance") && layout_find(chosen, "normal");
    if (!directed && layout_find(chosen, "distance"))
        warning("DEX and DEY need the channel normal as well as distance, so they are left out");
    const bool counted = layout_find(chosen, "mu") || layout_find(chosen, "iter");
    if (counted && limit > MAX_U32_ITERATIONS) {
        add(row, "N0", low_half);
        add(row, "N1", high_half);
    } else if (counted) {
        add(row, "N", biased_count);
    }
    if (layout_find(chosen, "mu"))
        add(row, "NF", fraction);
    if (layout_find(chosen, "angle"))
        add(row, "T", turns);
    if (directed) {
        add(row, "DEX", distance_right);
        add(row, "DEY", distance_down);
    }
    for (size_t i = 0; i < chosen->count; i++) {
        const struct channel *ours = &chosen->channel[i];
        if (ours->kind == CHANNEL_MU || ours->kind == CHANNEL_ITER || ours->kind == CHANNEL_ANGLE ||
            (directed && (ours->kind == CHANNEL_DISTANCE || ours->kind == CHANNEL_NORMAL)))
            continue;
        if (exr_row_find(row, ours->name))
            die("the channel %s has a name that EXR needs for another", ours->name);
        row->channel[row->count++] =
            (struct exr_channel){.name = ours->name, .whole = ours->type == TYPE_U32, .source = i};
    }
}

void exr_row_add(struct exr_row *row, const struct dump *dump, const struct run *run)
{
    for (size_t i = 0; i < row->count && run->column == 0; i++)
        row->channel[i].bytes.length = 0;
    const double offset = log(log(dump->field.bailout)) / log(dump->field.power);
    struct exr_sample sample = {.value = {[CHANNEL_MU] = NAN, [CHANNEL_ITER] = NAN}};
    for (size_t column = 0; column < run->count; column++) {
        const double *values = run->values + column;
        for (size_t i = 0; i < dump->chosen.count; i++)
            sample.value[dump->chosen.channel[i].kind] = values[i * run->count];
        split_count(&sample, &dump->field, offset);
        for (struct exr_channel *to = row->channel; to < row->channel + row->count; to++)
            add_binary(&to->bytes, to->value ? to->value(&sample) : values[to->source * run->count],
                       to->whole ? TYPE_U32 : TYPE_F32);
    }
}

const struct exr_channel *exr_row_find(const struct exr_row *row, const char *name)
{
    for (size_t i = 0; i < row->count; i++)
        if (!strcmp(row->channel[i].name, name))
            return &row->channel[i];
    return NULL;
}

void exr_row_free(struct exr_row *row)
{
    while (row->count)
        buffer_free(&row->channel[--row->count].bytes);
}
