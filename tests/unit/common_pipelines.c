/* A pipeline of the greatest length, with the user's command at each place in turn. */
#include "common/base/macros.h"
#include "common/pipeline/pipeline.h"
#include "common/system/temporary.h"
#include "tests/unit/unit.h"

#include <unistd.h>

/* The other stages pass their input on, and the first of them makes it. */
static enum pipeline_state run(int place, const char *command, char *output, struct fault *fault)
{
    struct pipeline pipeline = {0};
    for (int i = 0; i < MAX_STAGES; i++)
        assert_true(words_split(&pipeline.stage[i],
                                i == place ? command
                                : i        ? "cat"
                                           : "echo a",
                                fault));
    pipeline.custom[place] = true;

    const int nothing = temporary_open(), file = temporary_open();
    assert_true(
        pipeline_start(&pipeline, (struct pipeline_ends){.input = nothing, .output = file}, fault));
    const enum pipeline_state state = pipeline_wait(&pipeline, -1, fault);
    assert_true(pread(file, output, 7, 0) >= 0);
    close(nothing);
    close(file);
    pipeline_free(&pipeline);
    return state;
}

TEST(the_users_command_runs_at_any_place)
{
    for (int place = 0; place < MAX_STAGES; place++) {
        struct fault fault;
        char output[8] = "";
        assert_int_equal(run(place, "sh -c 'cat; echo b'", output, &fault), PIPELINE_DONE);
        assert_string_equal(output, place ? "a\nb\n" : "b\n");
        assert_int_equal(run(place, "sh -c 'cat; exit 2'", output, &fault), PIPELINE_FAILED);
        assert_string_equal(fault.text, "the --color-with command failed with status 2");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_users_command_runs_at_any_place)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
