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

enum { HOUR = 60 * 60, DAY = 24 * HOUR };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static enum progress_choice chosen;
static bool on_terminal;
static atomic_bool line_open;

static struct {
    const char *task;
    uint64_t frame, done, total;
    uint64_t done_at_start;
    double started, next_draw;
    bool may_end_early, drawn;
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

/* Writes " 1:05:09 left" or the like, if there is a pace to go by. */
static void format_time_left(char *text, size_t size, double now)
{
    if (state.done <= state.done_at_start || state.done >= state.total)
        return;
    const double pace = (now - state.started) / (double)(state.done - state.done_at_start);
    const long seconds = (long)MIN(pace * (double)(state.total - state.done), INT32_MAX - 1) + 1;
    const char *bound = state.may_end_early ? ", at most" : "";
    if (state.may_end_early && seconds > DAY)
        return;
    if (seconds >= HOUR)
        snprintf(text, size, "%s %ld:%02ld:%02ld left", bound, seconds / HOUR, seconds / 60 % 60,
                 seconds % 60);
    else
        snprintf(text, size, "%s %ld:%02ld left", bound, seconds / 60, seconds % 60);
}

static void draw(double now)
{
    static const char full[] = "########################";
    const int width = (int)strlen(full);
    const double share = (double)state.done / (double)MAX(state.total, 1);

    char frame[32] = "", amount[64], left[48] = "";
    if (state.frame > 1)
        snprintf(frame, sizeof frame, " frame %" PRIu64, state.frame);
    if (state.may_end_early)
        snprintf(amount, sizeof amount, "at step %" PRIu64, state.done);
    else
        snprintf(amount, sizeof amount, "[%-*.*s] %3d%%", width, (int)(share * width), full,
                 (int)(share * 100));
    format_time_left(left, sizeof left, now);
    fprintf(stderr, "%s%s: %s%s %s%s%s", on_terminal ? "\r" : "", program_name, state.task, frame,
            amount, left, on_terminal ? "\033[K" : "\n");
    line_open = on_terminal;
    state.drawn = true;
    state.next_draw = now + (on_terminal ? TERMINAL_INTERVAL : LOG_INTERVAL);
}

static void report(const char *task, uint64_t frame, uint64_t done, uint64_t total,
                   bool may_end_early)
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
    if (task != state.task || frame != state.frame || total != state.total || done < state.done) {
        state.started = now;
        state.done_at_start = done;
    }
    state.task = task;
    state.frame = frame;
    state.done = done;
    state.total = total;
    state.may_end_early = may_end_early;
    state.drawn = false;
    if (now >= state.next_draw && (on_terminal || chosen == PROGRESS_ALWAYS))
        draw(now);
    pthread_mutex_unlock(&lock);
}

void progress_report(const char *task, uint64_t frame, uint64_t done, uint64_t total)
{
    report(task, frame, done, total, false);
}

void progress_report_up_to(const char *task, uint64_t step, uint64_t most)
{
    report(task, 0, step, most, true);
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
