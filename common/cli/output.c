#include "common/cli/output.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/system/descriptor.h"
#include "common/system/host.h"
#include "common/system/signals.h"
#include "common/system/staging.h"
#include "common/system/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DIRECT_WRITE_BYTES = 4 << 10, COPY_BYTES = 64 << 10 };

struct output {
    FILE *file;
    char *name;
    struct staging staging; /* its draft is NULL for a stream */
};

static _Noreturn void write_failed(const char *name)
{
    /* A closed pipe ends us quietly even if our parent left SIGPIPE ignored. */
    if (errno == EPIPE) {
        signal_end_program(SIGPIPE);
        _exit(EXIT_FAILURE);
    }
    die("cannot write %s: %s", name, strerror(errno));
}

static bool names_descriptor(const char *path)
{
    return !strncmp(path, "/dev/std", 8) || !strncmp(path, "/dev/fd/", 8) ||
           !strncmp(path, "/proc/", 6);
}

static FILE *open_path(const char *path, struct staging *staging)
{
    struct stat status;
    int descriptor = -1;
    if (names_descriptor(path) || (!stat(path, &status) && !S_ISREG(status.st_mode)))
        descriptor = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    else if (staging_begin(staging, path))
        descriptor = fcntl(staging->draft->descriptor, F_DUPFD_CLOEXEC, 0);
    return descriptor < 0 ? NULL : fdopen(descriptor, "w");
}

struct output *output_open(const char *path, enum output_kind kind)
{
    const bool standard = !path || !strcmp(path, "-");
    struct output *out = xcalloc(1, sizeof *out);
    out->name = xstrdup(standard ? "standard output" : path);
    out->file = standard ? stdout : open_path(path, &out->staging);
    if (!out->file)
        write_failed(out->name);

    /* Let a file size limit be reported like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    if (kind == OUTPUT_BINARY) {
        if (isatty(fileno(out->file)))
            die_usage("will not write binary data to a terminal; use a pipe, > FILE or -o FILE");
        host_widen_pipe(fileno(out->file));
    }
    return out;
}

struct output *output_attach(int file)
{
    struct output *out = xcalloc(1, sizeof *out);
    out->name = xformat("a temporary file in %s", temporary_folder());
    out->file = fdopen(fcntl(file, F_DUPFD_CLOEXEC, 0), "w");
    if (!out->file)
        temporary_failed();
    return out;
}

void output_write(struct output *out, const void *data, size_t size)
{
    if (size < DIRECT_WRITE_BYTES) {
        if (size && fwrite(data, 1, size, out->file) != size)
            write_failed(out->name);
        return;
    }
    /* stdio would split a large block into two system calls and a copy. */
    output_flush(out);
    if (!write_whole(fileno(out->file), data, size))
        write_failed(out->name);
}

void output_format(struct output *out, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const int written = vfprintf(out->file, format, args);
    va_end(args);
    if (written < 0)
        write_failed(out->name);
}

void output_copy(struct output *out, int file)
{
    char block[COPY_BYTES];
    ssize_t size;
    for (off_t at = 0; (size = pread(file, block, sizeof block, at)) > 0; at += size)
        output_write(out, block, (size_t)size);
    if (size < 0)
        temporary_failed();
}

const struct draft *output_draft(const struct output *out)
{
    return out->staging.draft;
}

bool output_is_pipe(const struct output *out)
{
    struct stat status;
    return !fstat(fileno(out->file), &status) && S_ISFIFO(status.st_mode);
}

void output_flush(struct output *out)
{
    if (fflush(out->file))
        write_failed(out->name);
}

void output_close(struct output *out)
{
    if (fclose(out->file) || (out->staging.draft && !staging_commit(&out->staging)))
        write_failed(out->name);
    free(out->name);
    free(out);
}
