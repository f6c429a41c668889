#include "cmd/mbencode/show.h"

#include "cmd/mbencode/tool.h"
#include "common/base/die.h"
#include "common/system/temporary.h"

#include <unistd.h>

void show_require(bool asked)
{
    if (tool_is_installed("chafa"))
        return;
    if (asked)
        die("--show needs chafa, which is not on PATH; install the package chafa");
    die_usage("will not write binary data to a terminal; use a pipe, > FILE or -o FILE, or install "
              "the package chafa to see the picture here");
}

/* Its input is the terminal too, which it may ask what it can do; ours holds the next frames.
 * An animation is played once. */
void show_file(int file)
{
    struct words arguments = {0};
    words_add(&arguments, "chafa");
    words_add_option(&arguments, "--duration", "0");
    words_add(&arguments, descriptor_path(TOOL_FILE).text);
    struct tool chafa = tool_start(
        &arguments,
        (struct tool_ends){.input = STDOUT_FILENO, .output = STDOUT_FILENO, .file = file});
    words_free(&arguments);
    tool_wait(&chafa);
}
