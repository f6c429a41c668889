#include "cmd/mbencode/deflate.h"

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

/* ISA-L enters one position of each input under the hash of an address, so its bytes can vary from
 * run to run. That is rare once its hash table has its full size, but not for smaller inputs. */
enum { LEAST_FOR_ISAL = 8192 };

struct isal_state {
    struct isal_zstream stream;
    uint8_t tables[ISAL_DEF_LVL1_MEDIUM];
};

static uint32_t deflate_with_isal(struct deflater *deflater, unsigned char *data, size_t size,
                                  struct buffer *out)
{
    if (!deflater->state)
        deflater->state = xcalloc(1, sizeof(struct isal_state));
    struct isal_state *state = deflater->state;
    struct isal_zstream *stream = &state->stream;
    isal_deflate_stateless_init(stream);
    stream->level = 1;
    stream->level_buf = state->tables;
    stream->level_buf_size = sizeof state->tables;
    stream->flush = FULL_FLUSH;
    stream->next_in = data;
    stream->avail_in = (uint32_t)size;
    stream->avail_out = room_for(size);
    stream->next_out = (uint8_t *)buffer_reserve(out, out->length + room_for(size)) + out->length;
    if (isal_deflate_stateless(stream) != COMP_OK)
        die("ISA-L failed to compress");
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
    if (level == 1 && size >= LEAST_FOR_ISAL)
        return deflate_with_isal(deflater, data, size, out);
#endif
    return deflate_with_zlib(data, size, level, out);
}

void deflater_free(struct deflater *deflater)
{
    free(deflater->state);
}
