#include "common/cli/progress.h"

#include "common/base/die.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define SILENT_SECONDS 0.5
#define TERMINAL_INTERVAL 0.1
#define LOG_INTERVAL 1.0

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static enum progress_choice chosen;
static bool on_terminal;
static atomic_bool line_open;

static struct {
    const char *task;
    uint64_t frame, done, total;
    uint64_t done_at_start;
    double started, next_draw;
    bool drawn;
} state;

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_choose(enum progress_choice choice)
{
    chosen = choice;
}

enum progress_choice progress_choice(void)
{
    return chosen;
}

void progress_pass_on(struct words *arguments)
{
    if (chosen != PROGRESS_ON_TERMINAL)
        words_add(arguments, chosen == PROGRESS_ALWAYS ? "--progress" : "--quiet");
}

static void erase_line(void)
{
    if (atomic_exchange(&line_open, false))
        fputs("\r\033[K", stderr);
}

static void draw(double now)
{
    static const char full[] = "########################";
    const int width = (int)strlen(full);
    const double share = (double)state.done / (double)MAX(state.total, 1);

    char frame[32] = "", left[48] = "";
    if (state.frame > 1)
        snprintf(frame, sizeof frame, " frame %" PRIu64, state.frame);
    if (state.done > state.done_at_start && state.done < state.total) {
        const double pace = (now - state.started) / (double)(state.done - state.done_at_start);
        const long seconds = (long)(pace * (double)(state.total - state.done)) + 1;
        snprintf(left, sizeof left, " %ld:%02ld left", seconds / 60, seconds % 60);
    }
    fprintf(stderr, "%s%s: %s%s [%-*.*s] %3d%%%s%s", on_terminal ? "\r" : "", program_name,
            state.task, frame, width, (int)(share * width), full, (int)(share * 100), left,
            on_terminal ? "\033[K" : "\n");
    line_open = on_terminal;
    state.drawn = true;
    state.next_draw = now + (on_terminal ? TERMINAL_INTERVAL : LOG_INTERVAL);
}

void progress_report(const char *task, uint64_t frame, uint64_t done, uint64_t total)
{
    if (chosen == PROGRESS_NEVER)
        return;
    pthread_mutex_lock(&lock);
    const double now = seconds_now();
    if (!state.task) {
        on_terminal = isatty(STDERR_FILENO);
        before_message = erase_line;
        state.next_draw = chosen == PROGRESS_ALWAYS ? now : now + SILENT_SECONDS;
    }
    if (task != state.task || frame != state.frame || total != state.total) {
        state.started = now;
        state.done_at_start = done;
    }
    state.task = task;
    state.frame = frame;
    state.done = done;
    state.total = total;
    state.drawn = false;
    if (now >= state.next_draw && (on_terminal || chosen == PROGRESS_ALWAYS))
        draw(now);
    pthread_mutex_unlock(&lock);
}

void progress_end(void)
{
    if (chosen != PROGRESS_ALWAYS) {
        erase_line();
        return;
    }
    if (state.task && !state.drawn)
        draw(seconds_now());
    if (atomic_exchange(&line_open, false))
        fputc('\n', stderr);
}
