/* /choices: what a client may ask for, and the limits, as JSON. No text needs escaping. */
#include "cmd/mbserve/render/parameters.h"
#include "cmd/mbserve/route/routes.h"
#include "common/color/looks.h"
#include "common/color/palettes.h"
#include "common/pipeline/color_methods.h"
#include "common/pipeline/color_needs.h"
#include "common/view/request.h"

#include <inttypes.h>
#include <stdlib.h>

static void add_palette(struct buffer *json, const struct named_palette *named)
{
    buffer_format(json, "{\"name\": \"%s\", \"stops\": [", named->name);
    for (size_t i = 0; i < named->count; i++)
        buffer_format(json, "%s[%.4g, \"#%06x\"]", i ? ", " : "",
                      named->positions ? named->positions[i]
                                       : (double)i / (double)(named->count - 1),
                      named->rgb[i]);
    buffer_add_text(json, "]}");
}

static void add_looks(struct buffer *json)
{
    buffer_add_text(json, "\"looks\": [\n");
    for (const struct look *look = looks; look->name; look++) {
        buffer_format(json, "{\"name\": \"%s\", \"character\": \"%s\", \"options\": \"", look->name,
                      look->character);
        for (const char *const *word = look->options; *word; word++)
            buffer_format(json, "%s%s", *word, word[1] ? " " : "\"}");
        buffer_add_text(json, look[1].name ? ",\n" : "],\n");
    }
}

static void add_formulas(struct buffer *json)
{
    buffer_add_text(json, "\"formulas\": [\n");
    for (size_t i = 0; formula_name(i); i++) {
        struct formula formula;
        struct fault unused;
        formula_parse(&formula, formula_name(i), &unused);
        buffer_format(json, "{\"name\": \"%s\", \"axis\": \"%s\"}%s,\n", formula_name(i),
                      formula_is_drawn_down(&formula) ? "down" : "up",
                      formula_name(i + 1) ? "" : "]");
    }
    buffer_format(json, "\"maxPower\": %d,\n", MAX_POWER);
}

/* Adds an option's parameter to a list that has been begun. */
static void add_parameter(struct buffer *json, const struct option *option)
{
    char *name = parameter_name(option);
    buffer_format(json, "%s\"%s\"", json->data[json->length - 1] == '[' ? "" : ", ", name);
    free(name);
}

static void add_parameters(struct buffer *json, const char *key, const struct option *table,
                           enum option_subject subject)
{
    buffer_format(json, "\"%s\": [", key);
    for (const struct option *option = table; option->names; option++)
        if (option->served && option->subject == subject)
            add_parameter(json, option);
    buffer_add_text(json, "],\n");
}

static void add_layers(struct buffer *json)
{
    static const char *const kinds[] = {
        [LAYER_TEXTURE] = "texture", [LAYER_LIGHT] = "light", [LAYER_PAINT] = "paint"};
    const char *before = "\"layers\": [\n";
    for (const struct option *layer = color_options; layer->names; layer++) {
        if (!layer->served || color_role(layer)->layer == LAYER_NONE)
            continue;
        char *name = parameter_name(layer);
        buffer_format(json, "%s{\"name\": \"%s\", \"kind\": \"%s\", \"adjustedBy\": [", before,
                      name, kinds[color_role(layer)->layer]);
        for (const struct option *option = color_options; option->names; option++)
            if (option->served && color_adjusts(option, layer))
                add_parameter(json, option);
        buffer_add_text(json, "]}");
        before = ",\n";
        free(name);
    }
    buffer_add_text(json, "],\n");
}

void route_choices(const struct request *request, struct reply *reply)
{
    const struct server *server = request->server;
    struct buffer *json = &reply->text;
    buffer_format(json, "{\"maxSamples\": %u, \"maxIterations\": %" PRIu64 ", \"maxDigits\": %u,\n",
                  server->max_samples, server->max_iterations, server->max_digits);
    buffer_format(json, "\"maxUploadBytes\": %" PRIu64 ",\n", (uint64_t)server->max_upload << 20);
    add_looks(json);
    add_formulas(json);
    add_parameters(json, "setParameters", view_options, ABOUT_SET);
    add_parameters(json, "samplingParameters", view_options, ABOUT_SAMPLING);
    add_parameters(json, "colorParameters", color_options, ABOUT_OTHER);
    add_layers(json);
    buffer_add_text(json, "\"methods\": [");
    for (const struct color_method *method = color_methods; method->name; method++)
        buffer_format(json, "\"%s\"%s", method->name, method[1].name ? ", " : "");
    buffer_add_text(json, "],\n\"defaultPalette\": \"" DEFAULT_PALETTE "\",\n\"palettes\": [\n");
    for (const struct named_palette *named = named_palettes; named->name; named++) {
        add_palette(json, named);
        buffer_add_text(json, named[1].name ? ",\n" : "]}\n");
    }
    reply->media_type = "application/json";
    words_add_option(&reply->headers, "Cache-Control", "no-cache");
}
