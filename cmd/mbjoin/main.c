/* mbjoin: join the parts that mbcompute --part makes, as fields or as pictures. */
#include "cmd/mbjoin/join.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/math/precise.h"
#include "common/stream/header.h"

#include <stdint.h>
#include <stdlib.h>

static const struct command command = {
    .name = "mbjoin",
    .usage = "[options] [PART...]",
    .summary = "Join the parts of a field or of a PAM picture, given in any order:\n"
               "    mbjoin part*.pam | mbencode > poster.png",
    .max_operands = SIZE_MAX,
};

int main(int argc, char **argv)
{
    const struct option_group groups[] = {{0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    precise_setup();

    static struct words paths;
    words_add_all(&paths, &invocation->operands);
    if (!paths.count)
        words_add(&paths, "-");

    struct output *out = pam_output_open(invocation->output);
    join(&paths, out);
    progress_end();
    output_close(out);
    return EXIT_SUCCESS;
}
