#include "cmd/mbjoin/join.h"

#include "cmd/mbjoin/catalog.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/stream/image_types.h"
#include "common/system/spool.h"

#include <string.h>
#include <sys/stat.h>

enum { BAND_BYTES = 256 << 10 };

static struct catalog catalog;
static struct buffer band;

/* The inputs that can be read only once. */
static struct pipes {
    const struct words *paths;
    size_t next;
    struct stream in; /* its file is NULL between them */
    struct spool early;
    size_t waiting; /* pieces in the spool */
} pipes;

/* A path that does not exist counts too, so that it is reported at once. */
static bool is_file(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && (stat(path, &status) || S_ISREG(status.st_mode));
}

static void open_parts(struct stream *in, const char *path)
{
    stream_open(in, path, "part");
    if (starts_encoded_image(ungetc(getc(in->file), in->file)))
        die("%s: an encoded image cannot be joined; " HOW_TO_MAKE_PARTS, in->name);
}

static void catalog_file(const char *path, size_t input)
{
    struct stream in;
    struct fault fault;
    open_parts(&in, path);
    for (off_t at = ftello(in.file); stream_next(&in); at = ftello(in.file)) {
        catalog_add(&catalog, &in, input)->offset = (uint64_t)at;
        if (!stream_skip_rows(&in, &fault))
            die("%s", fault.text);
    }
    stream_close(&in);
}

/* Reads the header of the next part in a pipe; NULL when all have ended. */
static struct piece *next_from_pipes(void)
{
    for (; pipes.next < pipes.paths->count; pipes.next++) {
        const char *path = pipes.paths->word[pipes.next];
        if (!pipes.in.file && is_file(path))
            continue;
        if (!pipes.in.file)
            open_parts(&pipes.in, path);
        if (stream_next(&pipes.in))
            return catalog_add(&catalog, &pipes.in, pipes.next);
        stream_close(&pipes.in);
        pipes.in.file = NULL;
    }
    return NULL;
}

/* Reads the frame's next few rows into `band`; false at its end. */
static bool read_band(struct stream *in)
{
    const size_t row_bytes = header_row_bytes(&in->header);
    const uint32_t rows =
        (uint32_t)MIN(DIVIDE_UP(BAND_BYTES, row_bytes), in->header.height - in->rows_read);
    stream_rows(in, buffer_reserve(&band, rows * row_bytes), rows);
    band.length = rows * row_bytes;
    return rows > 0;
}

static void copy_rows(struct stream *in, struct output *out)
{
    while (read_band(in))
        output_write(out, band.data, band.length);
}

static void copy_from_file(const struct piece *piece, size_t row_bytes, struct output *out)
{
    struct stream in;
    stream_open(&in, piece->name, "part");
    if (fseeko(in.file, (off_t)piece->offset, SEEK_SET) || !stream_next(&in) ||
        in.header.height != piece->rows || header_row_bytes(&in.header) != row_bytes)
        die("%s changed while it was being joined", piece->name);
    copy_rows(&in, out);
    stream_close(&in);
}

static void copy_from_spool(const struct piece *piece, size_t row_bytes, struct output *out)
{
    const uint64_t size = (uint64_t)piece->rows * row_bytes;
    for (uint64_t done = 0; done < size; done += BAND_BYTES) {
        const size_t count = MIN(size - done, BAND_BYTES);
        spool_read(&pipes.early, piece->offset + done, buffer_reserve(&band, count), count);
        output_write(out, band.data, count);
    }
    if (!--pipes.waiting)
        spool_free(&pipes.early);
}

/* Reads the pipes until that part is next in one, and is true; or until it is clear that it is
 * elsewhere, or that there are no more frames. */
static bool bring(size_t frame, uint32_t part)
{
    while (frame >= catalog.frame_count || !catalog.frames[frame].pieces[part].name) {
        struct piece *piece = next_from_pipes();
        if (!piece && frame < catalog.frame_count)
            catalog_require(&catalog, frame);
        if (!piece || (frame < catalog.frame_count && piece == &catalog.frames[frame].pieces[part]))
            return piece != NULL;
        piece->spooled = true;
        piece->offset = pipes.early.size;
        pipes.waiting++;
        while (read_band(&pipes.in))
            spool_add(&pipes.early, band.data, band.length);
    }
    return false;
}

/* False if there is no such frame. */
static bool write_frame(size_t number, struct output *out)
{
    for (uint32_t part = 0; part < MAX(catalog.parts, 1); part++) {
        const bool in_pipe = bring(number, part);
        if (number == catalog.frame_count)
            return false;
        const struct whole *frame = &catalog.frames[number];
        const struct piece *piece = &frame->pieces[part];
        if (!part)
            header_write(out, &frame->header);
        if (in_pipe)
            copy_rows(&pipes.in, out);
        else
            (piece->spooled ? copy_from_spool
                            : copy_from_file)(piece, header_row_bytes(&frame->header), out);
        progress_report("parts", number + 1, part + 1, catalog.parts);
    }
    output_flush(out);
    return true;
}

void join(const struct words *paths, struct output *out)
{
    bool only_files = true;
    for (size_t i = 0; i < paths->count; i++)
        if (is_file(paths->word[i]))
            catalog_file(paths->word[i], i);
        else
            only_files = false;
    for (size_t frame = 0; only_files && frame < catalog.frame_count; frame++)
        catalog_require(&catalog, frame);

    pipes.paths = paths;
    for (size_t frame = 0; write_frame(frame, out);)
        frame++;
}
