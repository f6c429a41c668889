#include "cmd/mbcolor/setup.h"

#include "cmd/mbcolor/film.h"
#include "cmd/mbcolor/layer/inside.h"
#include "cmd/mbcolor/layer/stack.h"
#include "cmd/mbcolor/method/methods.h"
#include "common/base/alloc.h"
#include "common/pipeline/color_methods.h"
#include "common/stream/comments.h"
#include "common/stream/part.h"

#define USUAL_LIGHT 135

void set_up_colors(struct frame *frame)
{
    const struct color_settings *settings = frame->settings;
    const struct method *method = frame->method = method_find(settings);
    frame->extra_name = color_method_find(method->name)->extra;
    frame->is_layered = color_is_layered(settings);
    frame->lights_slopes = color_lights_slopes(settings);
    layers_choose(frame);

    /* A mistyped palette is an error even where the method has no use for it. */
    const char *const named[] = {settings->palette, settings->palette2, settings->inside_palette};
    for (size_t i = 0; i < LENGTH(named); i++)
        palette_check(named[i]);

    struct table *table = frame->table;
    table_add(table,
              isnan(settings->inside.alpha) ? color_from_rgb(method->inside) : settings->inside);
    method->fill_table(table, settings);
    table->method_end = table->count;
    inside_fill_table(table, settings);
    if (!isnan(settings->hue) && !method->applies_hue)
        table_turn_hue(table, settings->hue);
    table->has_alpha |= settings->glow > 0 && settings->ground.alpha < 1;

    const double turn = (isnan(settings->light) ? USUAL_LIGHT : settings->light) * M_PI / 180;
    frame->light_right = cos(turn);
    frame->light_up = sin(turn);
    frame->ground = radiance_of(settings->ground);
    frame->filament_color = radiance_of(settings->filament_color);
}

/* The fault names all that are missing, so that one more run is enough. */
static bool has_channels(const struct layout *layout, const struct words *names,
                         struct fault *fault)
{
    struct buffer list = {0}, missing = {0};
    for (uint32_t i = 0; i < layout->count; i++)
        if (layout->channel[i].kind != CHANNEL_OTHER)
            buffer_format(&list, ",%s", layout->channel[i].name);
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->word[i];
        if (layout_find(layout, name) || (missing.length && strstr(missing.data, name)))
            continue;
        buffer_format(&list, ",%s", name);
        buffer_format(&missing, "%s%s", missing.length ? " or " : "", name);
    }
    const bool has = !missing.length ||
                     FAIL(fault, "the field has no %s channel; add %s with mbcompute --channels %s",
                          missing.data, strchr(missing.data, ' ') ? "them" : "it", list.data + 1);
    buffer_free(&list);
    buffer_free(&missing);
    return has;
}

static bool find_channels(struct frame *frame, struct fault *fault)
{
    const struct method *method = frame->method;
    const struct layout *layout = &frame->field.layout;
    struct words names = {0};
    if (!method->extra_is_enough || layers_are_on(frame))
        words_add(&names, "mu");
    if (frame->extra_name)
        words_add(&names, frame->extra_name);
    color_layer_channels(frame->settings, &names);
    if (frame->is_strip && frame->lights_slopes) {
        words_add(&names, "distance");
        words_add(&names, "normal");
    }
    const bool found = has_channels(layout, &names, fault);
    words_free(&names);

    frame->mu = layout_find(layout, "mu");
    frame->extra = frame->extra_name ? layout_find(layout, frame->extra_name) : NULL;
    frame->distance = layout_find(layout, "distance");
    return found;
}

/* The row of the whole picture where a part starts. A view line always has its height. */
static uint32_t top_of(const char *comments)
{
    char *place = comments_find(comments, "part"), *view = comments_find(comments, "view");
    const char *height = view ? strstr(view, " -h ") : NULL;
    struct part part;
    struct fault unused;
    const uint32_t top = place && height && part_parse(&part, place, &unused)
                             ? part_top(part, (uint32_t)strtoul(height + strlen(" -h "), NULL, 10))
                             : 0;
    free(view);
    free(place);
    return top;
}

static bool leaves_no_seams(const struct frame *frame, struct fault *fault)
{
    if (frame->lights_slopes)
        return FAIL(fault, "--light would leave seams between parts; add --relief 1, or join them "
                           "first with mbjoin");
    return !frame->method->needs_whole_frame ||
           FAIL(fault, "-m %s would leave seams between parts; join them first with mbjoin",
                frame->method->name);
}

static void describe_picture(struct header *picture, const struct frame *frame,
                             const char *comments, const char *options)
{
    picture->width = DIVIDE_UP(frame->width, frame->field.samples);
    picture->height = DIVIDE_UP(frame->height, frame->field.samples);
    picture->depth = 3 + frame->table->has_alpha;
    picture->maxval = frame->settings->depth == DEPTH_16 ? UINT16_MAX : UINT8_MAX;
    snprintf(picture->tuple_type, sizeof picture->tuple_type, "%s",
             frame->table->has_alpha ? "RGB_ALPHA" : "RGB");

    char *others = comments_without(comments, "color");
    replace_text(&others, comments_without(others, "surveys"));
    replace_text(&picture->comments,
                 xformat("%scolor %s\n", others, *options ? options : "-p " DEFAULT_PALETTE));
    free(others);
}

bool set_up_frame(struct painter *painter, const struct header *header, const char *options,
                  struct fault *fault)
{
    struct frame *frame = &painter->frame;
    if (!field_parse(&frame->field, header, fault))
        return false;
    frame->width = header->width;
    frame->height = header->height;
    frame->sample_size = 1;
    frame->pixel_size = frame->field.samples;
    frame->screen_size = frame->width;
    if (!film_set_up(frame, header->comments, fault))
        return false;
    if (comments_have(header->comments, "part") && !leaves_no_seams(frame, fault))
        return false;
    painter->top = top_of(header->comments);
    describe_picture(&painter->picture, frame, header->comments, options);
    return find_channels(frame, fault);
}
