/* Numbers, words and view lines: what is written reads back the same. */
#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/math/precise.h"
#include "common/text/number.h"
#include "common/view/line.h"
#include "tests/unit/unit.h"

static char *random_number(int most_exponent)
{
    struct buffer text = {0};
    buffer_format(&text, "%u.", 1 + random_below(9));
    for (uint32_t digits = random_below(2) ? random_below(300) : 0; digits--;)
        buffer_add_byte(&text, random_below(3) ? '0' + (int)random_below(10) : '0');
    buffer_format(&text, "e%d", most_exponent - (int)random_below(random_below(2) ? 30 : 5000));
    return buffer_take(&text);
}

static void assert_same_number(const char *a, const char *b)
{
    MPFR_DECL_INIT(one, 2048);
    MPFR_DECL_INIT(other, 2048);
    assert_int_equal(mpfr_set_str(one, a, 10, MPFR_RNDN), 0);
    assert_int_equal(mpfr_set_str(other, b, 10, MPFR_RNDN), 0);
    assert_true(mpfr_equal_p(one, other));
}

TEST(a_view_survives_being_text)
{
    for (int i = 0; i < 2000; i++) {
        char *x = random_number(15), *y = random_number(0), *span = random_number(9);
        const double rotate = random_between(-720, 720), threshold = random_between(1.1, 1e6);
        char *line = xformat("-h %u -x -%s -y %s -r %s --rotate %.17g --threshold %.17g -J %s,-%s",
                             1 + random_below(9999), x, y, span, rotate, threshold, y, x);
        struct fault fault;
        struct view first, second;
        assert_true(view_parse(&first, line, NULL, &fault));
        replace_text(&line, view_line(&first));
        assert_true(view_parse(&second, line, NULL, &fault));

        assert_same_number(second.x + 1, x);
        assert_same_number(second.y, y);
        assert_same_number(second.span, span);
        assert_same_number(second.julia_re, y);
        assert_same_number(second.julia_im + 1, x);
        assert_true(second.rotate == rotate && second.threshold == threshold);
        assert_true(second.width == first.width && second.height == first.height);
        view_free(&first);
        view_free(&second);
        char *texts[] = {x, y, span, line};
        for (size_t k = 0; k < LENGTH(texts); k++)
            free(texts[k]);
    }
}

TEST(numbers_are_read_whole)
{
    static const char *const wrong[] = {"",    "-",    ".",   "e5",  "1e",    "1e+", "12x",
                                        "1 2", "1..2", "nan", "inf", "0x1p3", "--1", "1e999999999"};
    struct fault fault;
    for (size_t i = 0; i < LENGTH(wrong); i++)
        assert_null(number_canonical(wrong[i], &fault));

    uint32_t value;
    assert_true(number_whole("2.5e3", 0, UINT32_MAX, &value, &fault));
    assert_int_equal(value, 2500);
    assert_false(number_whole("4294967296", 0, UINT32_MAX, &value, &fault));
    assert_false(number_whole("1.00000000000000000001", 0, UINT32_MAX, &value, &fault));
}

TEST(complex_numbers_have_several_spellings)
{
    static const char *const cases[][3] = {{"1,-2", "1", "-2"},
                                           {"-1e-2-3e+1i", "-0.01", "-30"},
                                           {"-i", "0", "-1"},
                                           {"0.25", "0.25", "0"},
                                           {"-0.8 + 0.156i", "-0.8", "0.156"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        struct fault fault;
        char *re, *im;
        assert_true(number_complex(cases[i][0], &re, &im, &fault));
        assert_string_equal(re, cases[i][1]);
        assert_string_equal(im, cases[i][2]);
        free(re);
        free(im);
    }
}

TEST(words_survive_being_joined)
{
    static const char letters[] = "ab \t'\"\\#$*-";
    for (int i = 0; i < 2000; i++) {
        struct words words = {0}, again = {0};
        for (uint32_t count = random_below(5); count--;) {
            char word[8] = {0};
            for (uint32_t length = random_below(sizeof word); length--;)
                word[length] = letters[random_below(sizeof letters - 1)];
            words_add(&words, word);
        }
        struct fault fault;
        char *line = words_join(&words);
        assert_true(words_split(&again, line, &fault));
        assert_int_equal(again.count, words.count);
        for (size_t k = 0; k < words.count; k++)
            assert_string_equal(again.word[k], words.word[k]);
        free(line);
        words_free(&words);
        words_free(&again);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_view_survives_being_text),
        cmocka_unit_test(numbers_are_read_whole),
        cmocka_unit_test(complex_numbers_have_several_spellings),
        cmocka_unit_test(words_survive_being_joined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
