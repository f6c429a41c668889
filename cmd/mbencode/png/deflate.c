#include "cmd/mbencode/png/deflate.h"

#include "common/base/alloc.h"
#include "common/base/die.h"

#include <zlib.h>

/* More than deflate can make of any data. */
static uint32_t room_for(size_t size)
{
    return (uint32_t)(size + size / 4 + 1024);
}

#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>

/* ISA-L's fast loop, if it gets the first bytes of a stream, hashes a register that still holds the
 * stream's address (write_first_byte in igzip_icf_body_h1_gr_bt.asm), so its output varies from run
 * to run. A first piece of 4 to 16 bytes goes to its other loop, which starts the stream soundly.
 */
enum { FIRST_PIECE = 8 };

struct isal_state {
    struct isal_zstream stream;
    uint8_t tables[ISAL_DEF_LVL1_MEDIUM];
};

static void deflate_piece(struct isal_zstream *stream, size_t size)
{
    stream->avail_in = (uint32_t)size;
    if (isal_deflate(stream) != COMP_OK || stream->avail_in || !stream->avail_out)
        die("ISA-L failed to compress");
}

static uint32_t deflate_with_isal(struct deflater *deflater, unsigned char *data, size_t size,
                                  struct buffer *out)
{
    if (!deflater->state)
        deflater->state = xcalloc(1, sizeof(struct isal_state));
    struct isal_state *state = deflater->state;
    struct isal_zstream *stream = &state->stream;
    isal_deflate_init(stream);
    stream->level = 1;
    stream->level_buf = state->tables;
    stream->level_buf_size = sizeof state->tables;
    stream->flush = SYNC_FLUSH;
    stream->next_in = data;
    stream->avail_out = room_for(size);
    stream->next_out = (uint8_t *)buffer_reserve(out, out->length + room_for(size)) + out->length;
    deflate_piece(stream, MIN(size, FIRST_PIECE));
    if (size > FIRST_PIECE)
        deflate_piece(stream, size - FIRST_PIECE);
    out->length += stream->total_out;
    return isal_adler32(1, data, size);
}
#endif

static uint32_t deflate_with_zlib(unsigned char *data, size_t size, uint32_t level,
                                  struct buffer *out)
{
    enum { MEMORY_LEVEL = 8 };
    z_stream stream = {.next_in = data, .avail_in = (uInt)size, .avail_out = room_for(size)};
    stream.next_out = (Bytef *)buffer_reserve(out, out->length + room_for(size)) + out->length;
    if (deflateInit2(&stream, (int)level, Z_DEFLATED, -MAX_WBITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK ||
        deflate(&stream, Z_SYNC_FLUSH) != Z_OK)
        die("zlib failed to compress: %s", stream.msg ? stream.msg : "out of memory");
    out->length += stream.total_out;
    deflateEnd(&stream);
    return (uint32_t)adler32(1, data, (uInt)size);
}

uint32_t deflate_band(struct deflater *deflater, unsigned char *data, size_t size, uint32_t level,
                      struct buffer *out)
{
    (void)deflater;
#ifdef HAVE_ISAL
    if (level == 1)
        return deflate_with_isal(deflater, data, size, out);
#endif
    return deflate_with_zlib(data, size, level, out);
}

void deflater_free(struct deflater *deflater)
{
    free(deflater->state);
}
