/* The tables of options and methods agree with the code that paints, and are safe to serve. */
#include "cmd/mbcolor/layer/stack.h"
#include "cmd/mbcolor/method/methods.h"
#include "common/pipeline/color_methods.h"
#include "common/pipeline/stage_options.h"
#include "common/text/source.h"
#include "tests/unit/unit.h"

static const struct option *find(const char *flag)
{
    return options_find((const struct option_group[]){{.options = color_options}, {0}}, flag);
}

TEST(every_listed_method_can_paint)
{
    for (const struct color_method *method = color_methods; method->name; method++) {
        const struct color_settings settings = {.method = method->name};
        assert_string_equal(method_find(&settings)->name, method->name);
    }
}

TEST(every_strength_turns_on_a_layer_of_the_stack)
{
    for (const struct option *option = color_options; option->names; option++) {
        const struct color_role *role = color_role(option);
        if (role->layer == LAYER_NONE)
            continue;
        assert_true(option->read == option_real && option->min == 0 && option->max == 1);
        if (role->is_on)
            continue;
        struct color_settings settings = color_defaults;
        const struct option_group groups[] = {{.options = color_options, .target = &settings}, {0}};
        struct frame frame = {.settings = &settings};
        struct fault fault;
        layers_choose(&frame);
        assert_int_equal(frame.layers_on, 0);
        assert_true(options_set(groups, option->names, "0.5", &fault));
        layers_choose(&frame);
        assert_int_not_equal(frame.layers_on, 0);
    }
}

TEST(options_adjust_only_layers_that_exist)
{
    for (const struct option *option = color_options; option->names; option++) {
        const char *adjusts = color_role(option)->adjusts;
        struct words names = {0};
        struct fault fault;
        assert_true(words_split(&names, adjusts ? adjusts : "", &fault));
        for (size_t i = 0; i < names.count; i++) {
            const struct option *layer = find(names.word[i]);
            assert_non_null(layer);
            assert_int_not_equal(color_role(layer)->layer, LAYER_NONE);
            assert_true(color_adjusts(option, layer));
        }
        words_free(&names);
    }
}

/* mbserve checks palettes, methods and formats. It would pass any other free text on unread. */
TEST(no_served_option_can_name_a_file)
{
    for (const struct option_group *group = stage_options; group->options; group++)
        for (const struct option *option = group->options; option->names; option++) {
            const bool palette = group->options == color_options && color_role(option)->is_palette;
            if (!option->served || !option->value || palette)
                continue;
            assert_false(has_part(option->value, "FILE") || has_part(option->value, "FOLDER") ||
                         has_part(option->value, "COMMAND"));
            if (option->read == option_text)
                assert_true(strstr(option->names, "--method") || strstr(option->names, "--format"));
        }
}

TEST(a_record_is_read_by_what_each_option_takes)
{
    static const struct option table[] = {{.names = "--flag"}, {.names = "-v", .value = "V"}, {0}};
    struct words record = {0};
    struct fault fault;
    assert_true(words_split(&record, "--flag -v --flag --flag", &fault));
    struct recorded_option at = {.next = record.word};
    assert_true(options_next_recorded(table, &at) && at.option == &table[0] && !at.value);
    assert_true(options_next_recorded(table, &at) && at.option == &table[1]);
    assert_string_equal(at.value, "--flag");
    assert_true(options_next_recorded(table, &at) && at.option == &table[0] && !at.value);
    assert_false(options_next_recorded(table, &at));
    words_free(&record);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_listed_method_can_paint),
        cmocka_unit_test(every_strength_turns_on_a_layer_of_the_stack),
        cmocka_unit_test(options_adjust_only_layers_that_exist),
        cmocka_unit_test(no_served_option_can_name_a_file),
        cmocka_unit_test(a_record_is_read_by_what_each_option_takes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
