#include "cmd/mbencode/show.h"

#include "cmd/mbencode/tool.h"
#include "common/base/die.h"
#include "common/system/signals.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

/* Twice this is less than mbrender gives us to end in. */
enum { GRACE_MILLISECONDS = 350 };

void show_require(bool asked)
{
    if (tool_is_installed("chafa"))
        return;
    if (asked)
        die("--show needs chafa, which is not on PATH; install the package chafa");
    die_usage("will not write binary data to a terminal; use a pipe, > FILE or -o FILE, or install "
              "the package chafa to see the picture here");
}

/* chafa asks the terminal what it can draw, and waits five seconds if it cannot read the answer.
 * Our input holds the next frames, and after >/dev/tty our output can only be written. */
static int open_answers(void)
{
    const bool terminal = isatty(STDOUT_FILENO);
    if (terminal && (fcntl(STDOUT_FILENO, F_GETFL) & O_ACCMODE) == O_RDWR)
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    const char *name = terminal ? ttyname(STDOUT_FILENO) : NULL;
    const int answers = name ? open(name, O_RDWR | O_NOCTTY | O_CLOEXEC) : -1;
    return answers >= 0 ? answers : open("/dev/null", O_RDONLY | O_CLOEXEC);
}

/* chafa hides the cursor and turns echo off. It puts both back on one SIGINT, but dies of a second.
 * So if a signal comes for us, we first wait in case it was a Ctrl-C that chafa got too. */
static void wait_or_interrupt(struct tool *chafa, int signalled)
{
    struct pollfd watched[] = {{.fd = chafa->ended.heard, .events = POLLIN},
                               {.fd = signalled, .events = POLLIN}};
    while (poll(watched, LENGTH(watched), -1) < 0)
        continue;
    if (watched[0].revents)
        return;
    const sigset_t before = signals_block();
    if (!bell_wait(&chafa->ended, GRACE_MILLISECONDS))
        child_signal(&chafa->child, SIGINT);
    if (!bell_wait(&chafa->ended, GRACE_MILLISECONDS))
        child_signal(&chafa->child, SIGKILL);
    child_release(&chafa->child);
    signals_unblock(before);
}

/* For when chafa could not do it: ends any picture in mid-stream, and shows the cursor. */
static void restore_terminal(const struct termios *modes)
{
    static const char reset[] = "\033\\\033[0m\033[?25h\n";
    tcsetattr(STDOUT_FILENO, TCSANOW, modes);
    write_whole(STDOUT_FILENO, reset, sizeof reset - 1);
}

/* An animation is played once. */
void show_file(const struct draft *draft)
{
    struct words arguments = {0};
    char *path = draft_path(draft, TOOL_FILE);
    words_add(&arguments, "chafa");
    words_add_option(&arguments, "--duration", "0");
    words_add_option(&arguments, "--", path);
    free(path);

    struct tool chafa;
    struct termios modes;
    const bool on_terminal = !tcgetattr(STDOUT_FILENO, &modes);
    int answers = open_answers();
    const int signalled = signals_defer();
    tool_start(&chafa, &arguments,
               (struct tool_ends){.input = answers, .output = -1, .file = draft->descriptor},
               SIGINT);
    wait_or_interrupt(&chafa, signalled);
    if (on_terminal && chafa.child.signal)
        restore_terminal(&modes);
    signals_resume();
    tool_wait(&chafa);
    close_if_open(&answers);
    words_free(&arguments);
}
