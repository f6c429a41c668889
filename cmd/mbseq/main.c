/* mbseq: print the view lines of an animation. */
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/math/precise.h"
#include "common/view/file.h"
#include "common/view/strips.h"
#include "common/view/tour.h"

#include <math.h>

static const struct command command = {
    .name = "mbseq",
    .usage = "[view options] --to 'VIEW LINE' [-n N] [options]",
    .summary = "Print a view line for each frame of an animation:\n"
               "    mbseq -w 320 --to '-x -0.7435 -y 0.1315 -r 0.002' |\n"
               "        mbcompute --views - --steady | mbcolor | mbencode -o zoom.gif",
};

static struct settings {
    const char *through;
    bool strips;
} settings;

static const struct option options[] = {
    {"--through", "FILE", "pass through the views of this file", option_text,
     .offset = offsetof(struct settings, through)},
    {"--strips", NULL, "not frames, but a strip for each octave, for mbzoom", option_flag,
     .offset = offsetof(struct settings, strips)},
    {0},
};

static void write_and_free(struct output *out, struct view view)
{
    view_write(out, &view, NULL);
    view_free(&view);
}

static void write_frames(struct output *out, const struct film *film, uint32_t first)
{
    for (uint32_t frame = first; frame < film->frames; frame++)
        write_and_free(out, film_frame(film, frame));
}

static void print_film(const char *path, const struct film *film)
{
    struct strips strips = {0};
    struct fault fault;
    if (settings.strips && !strips_plan(&strips, film, &fault))
        die_usage("--strips: %s; draw this film frame by frame", fault.text);

    struct output *out = output_open(path, OUTPUT_TEXT);
    for (uint32_t number = 1; number <= strips.count; number++)
        write_and_free(out, strips_view(&strips, film, number));
    if (!settings.strips)
        write_frames(out, film, 0);
    output_close(out);
}

/* Every stop is a frame, and the other frames are shared out by the lengths of the legs. */
static void print_tour(const char *path, const struct tour *tour,
                       const struct film_request *request)
{
    const double length = tour_length(tour);
    const uint32_t frames = film_frames(request, length);
    if (frames < tour->count)
        die_usage("-n: the way through %s needs %zu frames or more", settings.through, tour->count);

    struct output *out = output_open(path, OUTPUT_TEXT);
    double gone = 0, at = 0; /* the way to the last stop, and its frame */
    for (size_t i = 1; i < tour->count; i++) {
        struct film leg = {
            .first = tour->stops[i - 1], .last = tour->stops[i], .ease = request->ease};
        gone += film_length(&leg.first, &leg.last);
        const double fair = round((frames - 1) * gone / length);
        const double next = CLAMP(fair, at + 1, frames - (double)(tour->count - i));
        leg.frames = (uint32_t)(next - at) + 1;
        at = next;
        write_frames(out, &leg, i > 1);
    }
    output_close(out);
}

int main(int argc, char **argv)
{
    static struct film_request request;
    static struct view_request view_request;
    static struct words given;
    const struct option_group groups[] = {
        {.options = film_options, .target = &request},
        {.options = options, .target = &settings},
        {.options = view_options, .target = &view_request, .record = &given},
        {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    precise_setup();

    struct fault fault;
    if (settings.through && settings.strips)
        die_usage("--strips: a film --through views is drawn frame by frame");
    if (settings.through) {
        struct tour tour;
        if (!tour_read(&tour, settings.through, &given, request.to, &fault))
            die("%s", fault.text);
        print_tour(invocation->output, &tour, &request);
        tour_free(&tour);
        return EXIT_SUCCESS;
    }
    struct film film;
    if (!film_resolve(&film, &request, &given, &fault))
        die_usage("%s", fault.text);
    print_film(invocation->output, &film);
    film_free(&film);
    return EXIT_SUCCESS;
}
