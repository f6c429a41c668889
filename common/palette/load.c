/* From what -p names to a palette: a built-in one, a list of colours, FILE, or FILE:ENTRY. */
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/color/color_list.h"
#include "common/color/looks.h"
#include "common/color/palettes.h"
#include "common/palette/file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* Returns the length of the part that names a file: all of it, or up to a colon. Or dies. */
static size_t path_length(const char *name)
{
    if (!strcmp(name, "-"))
        die_usage("a palette cannot come from standard input, which carries the field");
    char *path = xstrdup(name);
    for (char *colon; access(path, F_OK) < 0; *colon = '\0') {
        colon = strrchr(path, ':');
        if (!colon && strpbrk(name, "/."))
            die("cannot read the palette %s: %s", name, strerror(errno));
        if (!colon && look_find(name))
            die_usage("'%s' is a look, not a palette; use --look %s", name, name);
        if (!colon)
            die_usage("no palette '%.40s'%s, built in or in a file; see --list", name,
                      named_palette_hint(name).text);
    }
    const size_t length = strlen(path);
    free(path);
    return length;
}

static struct color_list listed_colors(const char *text)
{
    struct color_list list;
    struct fault fault;
    if (!color_list_parse(&list, text, &fault))
        die_usage("the palette '%.40s': %s", text, fault.text);
    return list;
}

static void load_listed(struct palette *palette, const char *text)
{
    const struct color_list list = listed_colors(text);
    *palette = (struct palette){.steady = list.linear};
    for (size_t i = 0; i < list.count; i++)
        palette_add(palette, list.position[i], list.color[i]);
}

void palette_check(const char *name)
{
    if (name && is_color_list(name))
        listed_colors(name);
    else if (name && !named_palette_find(name))
        path_length(name);
}

void palette_of_named(struct palette *palette, const struct named_palette *named)
{
    *palette = (struct palette){.steady = named->pace == STEADY};
    for (size_t i = 0; i < named->count; i++)
        palette_add(palette, named->positions ? named->positions[i] : 0,
                    color_from_rgb(named->rgb[i]));
    if (!named->positions)
        palette_spread(palette);
}

/* The files that have been read. None is read twice, as it may be a pipe. */
static struct loaded {
    char *name;
    struct palette palette;
    struct loaded *next;
} * loaded;

static const struct palette *find_loaded(const char *name)
{
    for (const struct loaded *file = loaded; file; file = file->next)
        if (!strcmp(file->name, name))
            return &file->palette;
    return NULL;
}

static const struct palette *read_file(const char *name)
{
    const size_t length = path_length(name);
    char *path = xstrndup(name, length);
    struct fault fault;
    struct text text;
    struct source source;
    struct palette palette;
    if (!text_open(&text, path, &fault) || !source_read(&source, &text, &fault) ||
        !palette_parse(&palette, &source, name[length] ? name + length + 1 : NULL, &fault))
        die("%s", fault.text);
    source_free(&source);
    free(path);
    struct loaded *file = xmalloc(sizeof *file);
    *file = (struct loaded){.name = xstrdup(name), .palette = palette, .next = loaded};
    loaded = file;
    return &file->palette;
}

void palette_load(struct palette *palette, const char *name)
{
    name = name ? name : DEFAULT_PALETTE;
    const struct named_palette *named = named_palette_find(name);
    if (named) {
        palette_of_named(palette, named);
        return;
    }
    if (is_color_list(name)) {
        load_listed(palette, name);
        return;
    }
    const struct palette *file = find_loaded(name);
    file = file ? file : read_file(name);
    *palette = (struct palette){.steady = file->steady};
    for (size_t i = 0; i < file->count; i++)
        palette_add(palette, file->stops[i].position, file->stops[i].color);
}

char *palette_file_as_list(const char *name)
{
    const struct palette *file = find_loaded(name);
    if (!file)
        return NULL;
    const bool fits = file->count <= MAX_LISTED_COLORS;
    struct color_list list = {.count = CLAMP(file->count, 2, MAX_LISTED_COLORS),
                              .linear = file->steady || !fits};
    for (size_t i = 0; i < list.count; i++) {
        const struct stop *stop = &file->stops[i % file->count];
        list.position[i] = fits ? stop->position : (double)i / (MAX_LISTED_COLORS - 1);
        list.color[i] = fits ? stop->color : palette_at(file, list.position[i], &color_defaults);
    }
    return color_list_text(&list);
}
