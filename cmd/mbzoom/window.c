#include "cmd/mbzoom/window.h"

#include "common/base/alloc.h"

#include <math.h>
#include <string.h>

struct fetch {
    struct reader *reader;
    struct mipmap *mipmap;
};

static void fetch_strip(void *job)
{
    const struct fetch *fetch = job;
    reader_next(fetch->reader, fetch->mipmap);
}

static void do_nothing(void *job)
{
    (void)job;
}

static struct mipmap *strip_numbered(struct window *window, uint32_t number)
{
    return &window->strip[strips_octave(&window->reader->strips, number) % HELD_STRIPS];
}

/* Waits for the strip that is being read, if any, and starts on the one after `arrived`. */
static void fetch_next(struct window *window)
{
    struct fetch *fetch = pool_next(window->fetcher);
    if (window->arrived == window->reader->strips.count)
        return;
    *fetch = (struct fetch){.reader = window->reader,
                            .mipmap = strip_numbered(window, window->arrived + 1)};
    pool_submit(window->fetcher);
}

/* The binary logarithms of the radii, in pixels, between which a level has any weight. */
static void level_radii(const struct window *window, uint32_t level, double *outer, double *inner)
{
    const double middle = window->level_at_one - level, edge = log2(window->reader->strips.reach);
    *outer = level ? fmin(middle + 1, edge) : edge;
    *inner = level + 1 < window->levels ? fmin(middle - 1, edge) : log2(LEAST_RADIUS);
}

static size_t texel_bytes(const struct window *window)
{
    return window->reader->format->usual ? sizeof(packed_texel) : sizeof(texel);
}

void window_open(struct window *window, struct reader *reader)
{
    const struct strips *strips = &reader->strips;
    *window = (struct window){.reader = reader,
                              .levels = strips->levels + reader->supplied,
                              .level_at_one = strips_level_at(strips, 1) + reader->supplied};
    for (uint32_t i = 0; i < window->levels; i++) {
        struct level *level = &window->level[i];
        double outer, inner;
        level_radii(window, i, &outer, &inner);
        const uint32_t halvings = i ? i - reader->supplied : 0;
        level->width = mipmap_side(strips->width, halvings);
        level->height = mipmap_side(strips->height, halvings);
        level->capacity = (uint32_t)((outer - inner) * level->height) + 4;
        level->texels = xcalloc((size_t)level->capacity * (level->width + 1), texel_bytes(window));
        level->loaded = xcalloc(level->capacity, sizeof *level->loaded);
        for (uint32_t place = 0; place < level->capacity; place++)
            level->loaded[place] = -1;
    }
    window->fetcher = pool_open((struct pool_plan){.workers = 2,
                                                   .jobs = 1,
                                                   .job_size = sizeof(struct fetch),
                                                   .work = fetch_strip,
                                                   .finish = do_nothing,
                                                   .release = do_nothing});
    fetch_next(window);
}

/* Holds the strips from one number to another, and no earlier ones. */
static void hold_strips(struct window *window, uint32_t first, uint32_t last, void (*arrived)(void))
{
    for (;;) {
        while (window->dropped + 1 < first && window->dropped < window->arrived)
            mipmap_free(strip_numbered(window, ++window->dropped));
        if (window->arrived >= last)
            return;
        window->arrived++;
        fetch_next(window);
        if (arrived)
            arrived();
    }
}

enum { LOAD_TASKS = 16 };

static void load_rows(void *context, size_t task)
{
    struct window *window = context;
    const struct pixel_format *format = window->reader->format;
    const size_t size = texel_bytes(window);
    unsigned char *pixels = xmalloc(window->level[0].width * format->bytes);
    for (uint32_t i = 0; i < window->levels; i++) {
        struct level *level = &window->level[i];
        for (int64_t row = level->top + (int64_t)task; row < level->top + level->rows;
             row += LOAD_TASKS) {
            const size_t place = (size_t)(row % level->capacity);
            if (level->loaded[place] == row)
                continue;
            void *texels = (char *)level->texels + place * (level->width + 1) * size;
            mipmap_row(&window->strip[row / level->height % HELD_STRIPS], format, i,
                       (uint32_t)(row % level->height), pixels);
            if (format->usual)
                pixels_pack(format, pixels, level->width, texels);
            else
                pixels_decode(format, pixels, level->width, texels);
            memcpy((char *)texels + level->width * size, texels, size);
            level->loaded[place] = row;
        }
    }
    free(pixels);
}

void window_move(struct window *window, double octaves, struct pool *pool, void (*arrived)(void))
{
    const struct strips *strips = &window->reader->strips;
    window->depth = octaves + log2(strips->reach);

    uint32_t outermost = strips->count, innermost = 0;
    for (uint32_t i = 0; i < window->levels; i++) {
        struct level *level = &window->level[i];
        double outer, inner;
        level_radii(window, i, &outer, &inner);
        const double last = (double)strips->count * level->height - 1;
        const double top = CLAMP(floor((window->depth - outer) * level->height - 0.5), 0, last);
        const double bottom = CLAMP(ceil((window->depth - inner) * level->height - 0.5), 0, last);
        level->top = (int64_t)top;
        level->rows = (uint32_t)(bottom - top) + 1;
        outermost = MIN(outermost, (uint32_t)(top / level->height));
        innermost = MAX(innermost, (uint32_t)(bottom / level->height));
    }
    if (strips->inwards)
        hold_strips(window, outermost + 1, innermost + 1, arrived);
    else
        hold_strips(window, strips->count - innermost, strips->count - outermost, arrived);
    pool_each(pool, LOAD_TASKS, load_rows, window);
}

void window_close(struct window *window)
{
    const uint32_t count = window->reader->strips.count;
    hold_strips(window, count + 1, count, NULL);
    pool_close(window->fetcher);
    for (uint32_t i = 0; i < window->levels; i++) {
        free(window->level[i].texels);
        free(window->level[i].loaded);
    }
}
