/* mbserve: pictures over HTTP, and an explorer for the browser. */
#include "cmd/mbserve/http/deadlines.h"
#include "cmd/mbserve/http/http.h"
#include "cmd/mbserve/http/listener.h"
#include "cmd/mbserve/render/run.h"
#include "cmd/mbserve/render/saving.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/cli/command.h"
#include "common/cli/output.h"
#include "common/math/precise.h"
#include "common/system/pool.h"
#include "common/system/signals.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/resource.h>

static const struct command command = {
    .name = "mbserve",
    .usage = "[options]",
    .summary = "Serve an explorer at /, and pictures at /mandelbrot?width=700&palette=Tide",
    .names_own_output = true,
};

enum { USUAL_MAX_SAVE = 1024 };

static struct server server = {
    .bind = "127.0.0.1",
    .port = 8080,
    .max_samples = 100000000,
    .max_iterations = 10000000,
    .max_digits = 2000,
    .max_seconds = 60,
    .max_queue = 64,
    .max_connections = 256,
    .max_idle = 30,
    .max_upload = 64,
};

#define AT(member) .offset = offsetof(struct server, member)

static const struct option options[] = {
    {"--port", "N", "0 picks a free one (8080)", option_whole, AT(port), .min = 0,
     .max = UINT16_MAX},
    {"--bind", "ADDRESS", "where to listen (127.0.0.1)", option_text, AT(bind)},
    {"--save-dir", "FOLDER", "where save=true keeps pictures (nowhere)", option_text, AT(save_dir)},
    {"--color-with", "COMMAND", "a shell command in place of mbcolor", option_text, AT(color_with)},
    {"--max-samples", "N", "in a picture (1e8)", option_whole, AT(max_samples), .min = 1,
     .max = 4e9},
    {"--max-iterations", "N", "of a sample (1e7)", option_count, AT(max_iterations), .min = 1,
     .max = MAX_ITERATIONS},
    {"--max-digits", "N", "after the point, and so the depth (2000)", option_whole, AT(max_digits),
     .min = 1, .max = MAX_DIGITS},
    {"--max-seconds", "S", "for a render (60)", option_real, AT(max_seconds), .min = 1e-3,
     .max = 1e6},
    {"--max-renders", "N", "at once (twice the CPUs)", option_whole, AT(max_renders), .min = 1,
     .max = 4096},
    {"--max-queue", "N", "renders that wait (64)", option_whole, AT(max_queue), .min = 0,
     .max = 1e4},
    {"--max-connections", "N", "open at once (256)", option_whole, AT(max_connections), .min = 1,
     .max = 1e4},
    {"--max-idle", "S", "seconds to send a request, or of silence (30)", option_whole, AT(max_idle),
     .min = 1, .max = 1e6},
    {"--max-save", "MIB", "space in --save-dir (1024)", option_whole, AT(max_save), .min = 1,
     .max = 1e9},
    {"--max-upload", "MIB", "of a file sent to /import (64)", option_whole, AT(max_upload),
     .min = 0, .max = 1e6},
    {0},
};

/* A server that cannot run its stages should fail now, and not at the first request. */
static void try_a_stage(void)
{
    struct pipeline pipeline = {0};
    struct fault unused;
    struct server patient = server;
    patient.max_seconds = 60;
    struct reply reply = {.file = -1};
    words_split(pipeline.stage, "mbcolor --version", &unused);
    if (!run_pipeline(&pipeline, &(struct request){.server = &patient, .socket = -1}, &reply))
        die("%.*s", (int)reply.text.length - 1, reply.text.data);
    reply_clear(&reply);
    pipeline_free(&pipeline);
}

/* A render takes about a dozen descriptors. */
static void allow_more_descriptors(void)
{
    struct rlimit limit;
    const rlim_t needed = 64 + 12 * (rlim_t)server.max_renders + 6 * (rlim_t)server.max_connections;
    if (!getrlimit(RLIMIT_NOFILE, &limit) && limit.rlim_cur < needed) {
        limit.rlim_cur = MIN(needed, limit.rlim_max);
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

int main(int argc, char **argv)
{
    server.max_renders = 2 * pool_cpus();
    const struct option_group groups[] = {{.options = options, .target = &server}, {0}};
    command_start(&command, groups, argc, argv);
    precise_setup();
    if (server.save_dir)
        saving_check(&server);
    else if (server.max_save)
        warning("--max-save has no effect without --save-dir");
    if (!server.max_save)
        server.max_save = USUAL_MAX_SAVE;

    signal(SIGPIPE, SIG_IGN);
    const int signalled = signals_defer();
    allow_more_descriptors();
    run_setup(signalled);
    try_a_stage();
    http_start(&server, listener_open(server.bind, server.port, &server.url));
    struct output *out = output_open(NULL, OUTPUT_TEXT);
    output_format(out, "%s\n", server.url);
    output_flush(out);

    while (poll(&(struct pollfd){.fd = signalled, .events = POLLIN}, 1, 1000) <= 0)
        deadlines_enforce();
    http_stop();
    output_close(out);
    free(server.url);
    return EXIT_SUCCESS;
}
