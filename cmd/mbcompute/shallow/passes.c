#include "cmd/mbcompute/shallow/passes.h"

#include "common/base/alloc.h"

#include <string.h>

enum {
    CHUNK = 1 << 14,
    CLASS_BITS = 5,                  /* counts of one class are within 1/32 of each other */
    INSIDE_CLASS = 51 << CLASS_BITS, /* counts are below 2^50 */
};

struct chunk {
    double steps[CHUNK];
    uint32_t slots[CHUNK];
    uint16_t classes[CHUNK];
};

static bool needs_second_pass(const struct scene *scene)
{
    return scene->needs_trace || scene->needs_cycle ||
           (scene->needs_derivative && !scene->quadratic);
}

/* A class is the exponent of a count and its first few bits, which a float has side by side. */
static uint16_t class_of(double steps, double limit)
{
    const float rounded = (float)steps;
    uint32_t bits;
    memcpy(&bits, &rounded, sizeof bits);
    return steps > limit ? INSIDE_CLASS
                         : (uint16_t)((bits >> (23 - CLASS_BITS)) - (127 << CLASS_BITS));
}

/* A counting sort. Returns the number that escaped, which come first. */
static size_t sort_by_steps(struct chunk *chunk, size_t count, double limit)
{
    uint32_t start[INSIDE_CLASS + 2] = {0};
    for (size_t i = 0; i < count; i++)
        chunk->classes[i] = class_of(chunk->steps[i], limit);
    for (size_t i = 0; i < count; i++)
        start[chunk->classes[i] + 1]++;
    for (size_t i = 1; i <= INSIDE_CLASS; i++)
        start[i] += start[i - 1];
    const size_t escaped = start[INSIDE_CLASS];
    for (uint32_t i = 0; i < count; i++)
        chunk->slots[start[chunk->classes[i]]++] = i;
    return escaped;
}

void run_passes(engine *escape_pass, second_pass_function *second_pass, const struct scene *scene,
                uint64_t first, size_t count, unsigned char *tuples)
{
    if (!needs_second_pass(scene)) {
        escape_pass(scene, first, count, tuples);
        return;
    }
    static const struct layout iter_only = {
        .channel = {{.name = "iter", .kind = CHANNEL_ITER, .type = TYPE_F64}}, .count = 1};
    /* With one step more, a count at the limit is that of a sample that escaped. */
    struct scene counting = *scene;
    scene_ask(&counting, &iter_only, scene->limit + 1);

    struct chunk *chunk = xmalloc(sizeof *chunk);
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t size = MIN(count - done, CHUNK);
        escape_pass(&counting, first + done, size, (unsigned char *)chunk->steps);
        const struct counted samples = {.first = first + done,
                                        .steps = chunk->steps,
                                        .slots = chunk->slots,
                                        .escaped = sort_by_steps(chunk, size, (double)scene->limit),
                                        .count = size};
        second_pass(scene, &samples, tuples + done * scene->layout.depth);
    }
    free(chunk);
}
