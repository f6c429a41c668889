/* A band's bytes depend on its data alone. */
#include "cmd/mbencode/png/deflate.h"
#include "tests/unit/unit.h"

#include <sys/mman.h>
#include <zlib.h>

enum { LONGEST = 200000 };
static unsigned char data[LONGEST];

/* The third byte starts a word that comes again, which is what ISA-L can lose track of. */
static void fill_data(void)
{
    for (size_t i = 0; i < LONGEST; i++)
        data[i] = i < 100 ? (unsigned char)(i % 23) : (unsigned char)random_below(4);
    data[0] = data[1] = UINT8_MAX;
}

static void inflates_to_data(const struct buffer *deflated, size_t size)
{
    static unsigned char back[LONGEST + 1];
    z_stream stream = {.next_in = (Bytef *)deflated->data,
                       .avail_in = (uInt)deflated->length,
                       .next_out = back,
                       .avail_out = sizeof back};
    assert_int_equal(inflateInit2(&stream, -MAX_WBITS), Z_OK);
    assert_int_equal(inflate(&stream, Z_SYNC_FLUSH), Z_OK);
    assert_int_equal(stream.total_out, size);
    assert_memory_equal(back, data, size);
    inflateEnd(&stream);
}

TEST(bands_of_any_size_inflate)
{
    struct deflater deflater = {0};
    for (size_t size = 1; size <= LONGEST; size += 1 + size / 20) {
        struct buffer out = {0};
        assert_int_equal(deflate_band(&deflater, data, size, 1, &out),
                         adler32(1, data, (uInt)size));
        inflates_to_data(&out, size);
        buffer_free(&out);
    }
    deflater_free(&deflater);
}

/* ISA-L would hash the address from its 16th bit up into 8192 slots; these places reach them all.
 */
TEST(the_address_of_the_state_does_not_matter)
{
    enum { PLACES = 1 << 15, STEP = 1 << 16, ROOM = 1 << 20, SIZE = 100 };
    const size_t length = (size_t)PLACES * STEP + ROOM;
    char *memory = mmap(NULL, length, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    assert_ptr_not_equal(memory, MAP_FAILED);
    struct buffer first = {0}, out = {0};
    deflate_band(&(struct deflater){.state = memory}, data, SIZE, 1, &first);
    for (size_t i = 0; i < PLACES; i++) {
        if (i % 256 == 0)
            madvise(memory, length, MADV_DONTNEED);
        out.length = 0;
        deflate_band(&(struct deflater){.state = memory + i * STEP}, data, SIZE, 1, &out);
        assert_int_equal(out.length, first.length);
        assert_memory_equal(out.data, first.data, first.length);
    }
    munmap(memory, length);
    buffer_free(&first);
    buffer_free(&out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bands_of_any_size_inflate),
        cmocka_unit_test(the_address_of_the_state_does_not_matter),
    };
    fill_data();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
