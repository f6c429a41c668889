/* Fields and text come through whole, however the reads are split. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "common/base/alloc.h"
#include "common/stream/field.h"
#include "common/stream/stream.h"
#include "common/text/text.h"
#include "tests/unit/unit.h"

#include <math.h>

struct trickle {
    const char *next, *end;
};

static ssize_t read_a_little(void *cookie, char *to, size_t size)
{
    struct trickle *trickle = cookie;
    const size_t wanted = 1 + random_below(random_below(2) ? 3 : 300);
    const size_t count = MIN(MIN(size, wanted), (size_t)(trickle->end - trickle->next));
    memcpy(to, trickle->next, count);
    trickle->next += count;
    return (ssize_t)count;
}

static FILE *open_trickle(struct trickle *trickle, const char *data, size_t size)
{
    *trickle = (struct trickle){.next = data, .end = data + size};
    return fopencookie(trickle, "r", (cookie_io_functions_t){.read = read_a_little});
}

static struct field random_field(void)
{
    static const char *const lists[] = {"mu", "iter,mu:f64", "mu,iter,angle,distance",
                                        "own:u32,mu"};
    struct field field = {.limit = 1 + (uint64_t)random_below(4000000000) * random_below(250000),
                          .samples = 1 + random_below(16),
                          .bailout = 2 + random_below(999),
                          .surveyed = random_below(2)};
    struct fault fault;
    assert_true(layout_parse(&field.layout, lists[random_below(LENGTH(lists))], &fault));
    layout_settle(&field.layout, field.limit);
    for (size_t i = 0; field.surveyed && i < SURVEY_SIZE; i++)
        field.survey[i] =
            (i ? field.survey[i - 1] : 0) + floor(random_between(0, 1) * (double)field.limit / 8);
    return field;
}

static char *random_comments(void)
{
    struct buffer comments = {0};
    buffer_add_text(&comments, "view x");
    for (uint32_t length = random_below(900); length--;)
        buffer_add_byte(&comments, "01 \\#"[random_below(5)]);
    buffer_add_text(&comments, "\ncolor -p Hippi\n");
    return buffer_take(&comments);
}

static void assert_same_field(const struct field *got, const struct field *wanted)
{
    assert_true(got->limit == wanted->limit && got->samples == wanted->samples &&
                got->bailout == wanted->bailout && got->surveyed == wanted->surveyed);
    assert_memory_equal(got->survey, wanted->survey, sizeof got->survey);
    assert_int_equal(got->layout.count, wanted->layout.count);
    assert_memory_equal(got->layout.channel, wanted->layout.channel,
                        got->layout.count * sizeof(struct channel));
}

TEST(fields_survive_any_split_into_reads)
{
    for (int i = 0; i < 300; i++) {
        const struct field field = random_field();
        struct header header = {.width = 1 + random_below(9),
                                .height = 1 + random_below(9),
                                .comments = random_comments()};
        field_describe(&field, &header);
        char raster[9 * 9 * 32], rows[sizeof raster];
        const size_t size = header_row_bytes(&header) * header.height;
        for (size_t k = 0; k < size; k++)
            raster[k] = (char)random_below(256);
        struct buffer data = {0};
        for (int frame = 0; frame < 2; frame++) {
            header_format(&data, &header);
            buffer_add(&data, raster, size);
        }

        struct trickle trickle;
        struct stream stream;
        struct fault fault;
        stream_attach(&stream, open_trickle(&trickle, data.data, data.length), "test", "field");
        for (int frame = 0; frame < 2; frame++) {
            struct field got;
            assert_int_equal(stream_step(&stream, &fault), STREAM_FRAME);
            assert_true(field_parse(&got, &stream.header, &fault));
            assert_same_field(&got, &field);
            assert_string_equal(stream.header.comments, header.comments);
            assert_true(stream_try_rows(&stream, rows, header.height, &fault));
            assert_memory_equal(rows, raster, size);
        }
        assert_int_equal(stream_step(&stream, &fault), STREAM_END);
        stream_close(&stream);
        header_free(&header);
        buffer_free(&data);
    }
}

#define BYTES(text) text, sizeof(text) - 1

TEST(text_reads_the_same_however_it_was_saved)
{
    static const struct {
        const char *data;
        size_t size;
    } saved[] = {
        {BYTES("ab\n\n\xe2\x88\x92z\n")},
        {BYTES("\xef\xbb\xbf"
               "ab\r\n\r\n\xe2\x88\x92z\r\n\x1a")},
        {BYTES("ab\r\r\xe2\x88\x92z")},
        {BYTES("\xff\xfe"
               "a\0b\0\r\0\n\0\r\0\n\0\x12\x22z\0")},
        {BYTES("\xfe\xff\0a\0b\0\n\0\n\x22\x12\0z\0\n")},
        {BYTES("a\0b\0\n\0\n\0\x12\x22z\0")},
    };
    for (size_t i = 0; i < 20 * LENGTH(saved); i++) {
        struct trickle trickle;
        struct text text;
        struct fault fault;
        const size_t k = i % LENGTH(saved);
        text_attach(&text, open_trickle(&trickle, saved[k].data, saved[k].size), "test");
        char *whole = text_whole(&text, &fault);
        assert_non_null(whole);
        assert_string_equal(whole, saved[0].data);
        free(whole);
        text_close(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_survive_any_split_into_reads),
        cmocka_unit_test(text_reads_the_same_however_it_was_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
