#include "cmd/mbrender/mistakes.h"

#include "common/base/die.h"
#include "common/stream/image_types.h"
#include "common/system/host.h"
#include "common/text/text.h"
#include "common/view/line.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The pipe is not read: it may be meant for the script that runs us. */
static void warn_of_unread_views(const struct job *job)
{
    struct stat input;
    if (!view_request_is_placed(&job->render.view) && !is_film(&job->film) &&
        !job->render.compute.views && !fstat(STDIN_FILENO, &input) && S_ISFIFO(input.st_mode))
        warning("no view was given, so this is the whole set; to draw the views in the pipe on "
                "standard input, add --views -");
}

static void warn_of_idle_options(const struct job *job, const struct option_group *groups)
{
    if (job->output)
        warning("-o has no effect on a listing, which goes to standard output");
    for (const struct option_group *group = groups; group->options; group++)
        if (job->render.compute.print_views &&
            (group->options == color_options || group->options == encode_options))
            options_warn_idle(group, NULL, "with --print-views");
}

/* Only a regular file can be read both here and by mbcompute, and it is put back as it stood. */
static bool file_has_colors(int file)
{
    struct stat status;
    struct text text;
    struct fault unused;
    const off_t start = lseek(file, 0, SEEK_CUR);
    if (fstat(file, &status) || !S_ISREG(status.st_mode) ||
        !text_open_descriptor(&text, file, "", &unused))
        return false;
    const char *line = text_line(&text, &unused);
    while (line && (line_is_blank(line) || !strstr(line, COLOR_MARK)))
        line = text_line(&text, &unused);
    const bool found = line != NULL;
    text_close(&text);
    lseek(file, start, SEEK_SET);
    return found;
}

static bool path_has_colors(const char *path)
{
    /* To open a FIFO and close it again would end its writer. */
    struct stat status;
    const bool standard = !strcmp(path, "-");
    if (!standard && (stat(path, &status) || !S_ISREG(status.st_mode)))
        return false;
    int file = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    const bool found = file_has_colors(file);
    close_if_open(&file);
    return found;
}

static void warn_of_unread_colors(const struct job *job)
{
    if (job->color_with || job->render.given[STAGE_COLOR].count)
        return;
    const char *views = job->render.compute.views, *through = job->film.through;
    const char *colors = job->film.to ? strstr(job->film.to, COLOR_MARK) : NULL;
    if (views && !job->import.count && path_has_colors(views))
        warning("--views leaves out the colours after '# color'; give them as options, or name "
                "the picture itself: mbrender FILE.png");
    else if (through && path_has_colors(through))
        warning("--through leaves out the colours after '# color'; give them as options");
    else if (colors && strcmp(colors = strchr(colors, '-'), "-p " DEFAULT_PALETTE) != 0)
        warning("--to leaves out the colours after '# color'; for those, add %.300s", colors);
}

static void warn_of_unused_redirection(const struct job *job)
{
    if (job->output || job->dry_run || job->render.encode.show)
        return;
    char *redirected = host_path_of(STDOUT_FILENO), *written = realpath(job->path, NULL);
    if (redirected && names_image_type(redirected) &&
        (!written || strcmp(written, redirected) != 0))
        warning("this writes %s, and nothing to %s; for standard output, add -o -", job->path,
                strrchr(redirected, '/') + 1);
    free(redirected);
    free(written);
}

void warn_of_mistakes(const struct job *job, const struct option_group *groups)
{
    const bool draws = job->pipeline.stage[STAGE_ENCODE].count;
    if (!draws) {
        warn_of_idle_options(job, groups);
        return;
    }
    warn_of_unread_views(job);
    warn_of_unread_colors(job);
    warn_of_unused_redirection(job);
}
