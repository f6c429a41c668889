#include "common/stream/stream.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/cli/progress.h"
#include "common/stream/header_text.h"
#include "common/stream/image_types.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <netpbm/pam.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The members that we use; libnetpbm's own macro for this goes through a null pointer. */
#define PAM_SIZE offsetof(struct pam, allocation_depth)

static struct fault netpbm_fault;

static void note_netpbm_error(const char *message)
{
    fault_set(&netpbm_fault, "%s", message);
}

/* libnetpbm reports errors by a long jump, through one buffer for the whole process. */
static bool call_netpbm(void (*call)(struct pam *, void *), struct pam *pam, void *argument)
{
    jmp_buf jump;
    if (setjmp(jump)) {
        pm_setjmpbuf(NULL);
        return false;
    }
    pm_setjmpbuf(&jump);
    call(pam, argument);
    pm_setjmpbuf(NULL);
    return true;
}

void stream_attach(struct stream *stream, FILE *file, const char *name, const char *expected)
{
    *stream = (struct stream){.file = file, .name = name, .expected = expected};
    pm_init(program_name, 0);
    pm_setusererrormsgfn(note_netpbm_error);
}

void stream_open(struct stream *stream, const char *path, const char *expected)
{
    const bool standard = !strcmp(path, "-");
    FILE *file = standard ? stdin : fopen(path, "re");
    if (!file)
        die("cannot read %s: %s", path, strerror(errno));
    if (isatty(fileno(file)))
        die_usage("expected a %s from a pipe or a file, not a terminal; see --help", expected);
    stream_attach(stream, file, standard ? "standard input" : path, expected);

    struct stat status;
    if (progress_choice() == PROGRESS_ON_TERMINAL &&
        (fstat(fileno(file), &status) || !S_ISREG(status.st_mode)))
        progress_choose(PROGRESS_NEVER);
}

void stream_close(struct stream *stream)
{
    header_free(&stream->header);
    if (stream->file != stdin)
        fclose(stream->file);
}

static bool wrong_kind(const struct stream *stream, int first, struct fault *fault)
{
    if (stream->frame > 1)
        return FAIL(fault, "stray bytes follow frame %" PRIu64, stream->frame - 1);
    if (first == '-')
        return FAIL(fault, "not a %s; view lines go to mbcompute --views -", stream->expected);
    if (starts_encoded_image(first))
        return FAIL(fault, "not a %s in PAM or PNM form; is it encoded already?", stream->expected);
    return FAIL(fault, "not a %s: it has no PAM or PNM header", stream->expected);
}

static bool fetch_header(struct stream *stream, int first, struct buffer *text, struct fault *fault)
{
    const int kind = getc(stream->file);
    if (first != 'P' || (kind != EOF && (kind < '1' || kind > '7')))
        return wrong_kind(stream, first, fault);
    return header_text_read(stream->file, kind, text, &stream->header.comments, fault) ||
           (feof(stream->file) &&
            FAIL(fault, "cut short in the header of frame %" PRIu64, stream->frame));
}

static void read_header(struct pam *pam, void *file)
{
    pnm_readpaminit(file, pam, PAM_SIZE);
}

static bool parse_header(struct stream *stream, struct buffer *text, struct fault *fault)
{
    struct header *header = &stream->header;
    struct pam pam = {0};
    FILE *file = fmemopen(text->data, text->length, "r");
    if (!file)
        return FAIL(fault, "%s", strerror(errno));
    const bool valid = call_netpbm(read_header, &pam, file);
    fclose(file);

    /* Fields are the larger kind; the callers know the limits of each. */
    if ((uint32_t)pam.width > MAX_SIDE * MAX_SAMPLES ||
        (uint32_t)pam.height > MAX_SIDE * MAX_SAMPLES)
        return FAIL(fault, "%u x %u is past the limit of %u pixels a side", (uint32_t)pam.width,
                    (uint32_t)pam.height, MAX_SIDE);
    if (pam.depth > MAX_TUPLE_BYTES)
        return FAIL(fault, "a depth of %u is past the limit of %u", pam.depth, MAX_TUPLE_BYTES);
    if (!header_holds_row((uint32_t)pam.width, pam.depth * (pam.maxval > UINT8_MAX ? 2 : 1), fault))
        return false;
    if (!valid)
        return FAIL(fault, "bad header: %.200s", netpbm_fault.text);
    if (pam.width < 1 || pam.height < 1)
        return FAIL(fault, "bad header: the size is %d x %d", pam.width, pam.height);

    stream->format = pam.format;
    header->width = (uint32_t)pam.width;
    header->height = (uint32_t)pam.height;
    header->depth = pam.depth;
    header->maxval = (uint32_t)pam.maxval;
    snprintf(header->tuple_type, sizeof header->tuple_type, "%s", pam.tuple_type);
    return true;
}

enum stream_step stream_step(struct stream *stream, struct fault *fault)
{
    int first = getc(stream->file);
    for (size_t skipped = 0; isspace(first) && skipped < MAX_HEADER_BYTES; skipped++)
        first = getc(stream->file);
    if (first == EOF && ferror(stream->file)) {
        fault_set(fault, "cannot read %s: %s", stream->name, strerror(errno));
        return STREAM_FAULT;
    }
    if (first == EOF) {
        fault_set(fault, "%s is empty; expected a %s", stream->name, stream->expected);
        return stream->frame ? STREAM_END : STREAM_FAULT;
    }

    stream->frame++;
    stream->rows_read = 0;
    struct buffer text = {0};
    const bool valid =
        fetch_header(stream, first, &text, fault) && parse_header(stream, &text, fault);
    buffer_free(&text);
    if (!valid)
        fault_prefix(fault, "%s", stream->name);
    return valid ? STREAM_FRAME : STREAM_FAULT;
}

static void read_tuples(struct pam *pam, void *tuples)
{
    pnm_readpamrow(pam, tuples);
}

/* Bitmaps and the plain formats need libnetpbm's tuples. Returns how many rows there were. */
static uint32_t read_converted_rows(struct stream *stream, unsigned char *rows, uint32_t count)
{
    const struct header *header = &stream->header;
    struct pam pam = {.size = sizeof pam,
                      .len = PAM_SIZE,
                      .file = stream->file,
                      .format = stream->format,
                      .width = (int)header->width,
                      .height = (int)header->height,
                      .depth = header->depth,
                      .maxval = header->maxval,
                      .bytes_per_sample = pnm_bytespersample(header->maxval)};
    const size_t row_samples = (size_t)header->width * header->depth;
    sample *samples = xcalloc(row_samples, sizeof *samples);
    tuple *tuples = xcalloc(header->width, sizeof *tuples);
    for (size_t col = 0; col < header->width; col++)
        tuples[col] = samples + col * header->depth;

    uint32_t row = 0;
    for (; row < count && call_netpbm(read_tuples, &pam, tuples); row++)
        for (size_t i = 0; i < row_samples; i++) {
            if (header->maxval > UINT8_MAX)
                *rows++ = (unsigned char)(samples[i] >> 8);
            *rows++ = (unsigned char)samples[i];
        }
    free(tuples);
    free(samples);
    return row;
}

static bool is_raw(const struct stream *stream)
{
    return stream->format == PAM_FORMAT || stream->format == RPPM_FORMAT ||
           stream->format == RPGM_FORMAT;
}

static bool rows_failed(const struct stream *stream, struct fault *fault)
{
    if (ferror(stream->file))
        return FAIL(fault, "cannot read %s: %s", stream->name, strerror(errno));
    if (!feof(stream->file))
        return FAIL(fault, "%s: row %u: %.200s", stream->name, stream->rows_read + 1,
                    netpbm_fault.text);
    return FAIL(fault, "%s: cut short after %u of the %u rows of frame %" PRIu64, stream->name,
                stream->rows_read, stream->header.height, stream->frame);
}

bool stream_try_rows(struct stream *stream, void *rows, uint32_t count, struct fault *fault)
{
    const uint32_t got = is_raw(stream) ? (uint32_t)fread(rows, header_row_bytes(&stream->header),
                                                          count, stream->file)
                                        : read_converted_rows(stream, rows, count);
    stream->rows_read += got;
    return got == count || rows_failed(stream, fault);
}

void stream_bytes(struct stream *stream, void *bytes, size_t size)
{
    const size_t got = fread(bytes, 1, size, stream->file);
    const size_t row_bytes = header_row_bytes(&stream->header), reached = stream->bytes_read + got;
    stream->rows_read += (uint32_t)(reached / row_bytes);
    stream->bytes_read = reached % row_bytes;
    struct fault fault;
    if (got < size && !rows_failed(stream, &fault))
        die("%s", fault.text);
}

bool stream_skip_rows(struct stream *stream, struct fault *fault)
{
    struct stat status;
    const size_t row_bytes = header_row_bytes(&stream->header);
    const uint64_t bytes = (uint64_t)row_bytes * (stream->header.height - stream->rows_read);
    const off_t at = ftello(stream->file);
    if (is_raw(stream) && at >= 0 && !fstat(fileno(stream->file), &status) &&
        S_ISREG(status.st_mode) && (uint64_t)at + bytes <= (uint64_t)status.st_size &&
        !fseeko(stream->file, (off_t)bytes, SEEK_CUR))
        stream->rows_read = stream->header.height;

    struct buffer row = {0};
    bool valid = true;
    while (valid && stream->rows_read < stream->header.height)
        valid = stream_try_rows(stream, buffer_reserve(&row, row_bytes), 1, fault);
    buffer_free(&row);
    return valid;
}

bool stream_next(struct stream *stream)
{
    struct fault fault;
    const enum stream_step step = stream_step(stream, &fault);
    if (step == STREAM_FAULT)
        die("%s", fault.text);
    return step == STREAM_FRAME;
}

void stream_rows(struct stream *stream, void *rows, uint32_t count)
{
    struct fault fault;
    if (!stream_try_rows(stream, rows, count, &fault))
        die("%s", fault.text);
}
