#include "common/system/pool.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/system/host.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

enum { STACK_BYTES = 2 << 20 };

struct pool {
    struct pool_plan plan;
    pthread_mutex_t lock;
    pthread_cond_t work_added, work_done;
    pthread_t *threads;
    unsigned thread_count, idle;
    bool closing, finishing;

    /* A ring, in which finished <= started <= submitted. */
    char *jobs;
    bool *worked;
    uint64_t finished, started, submitted;

    struct errands {
        void (*task)(void *, size_t);
        void *context;
        size_t count, started, done;
    } each;
};

unsigned pool_cpus(void)
{
    const uint64_t cpus = host_cpus();
    return (unsigned)MIN(cpus, MAX_WORKERS);
}

unsigned pool_half_cpus(uint64_t jobs)
{
    enum { FEW_JOBS = 4 };
    const unsigned half = jobs > FEW_JOBS ? pool_cpus() / 2 : 1;
    return MAX(half, 1);
}

static void *job_at(const struct pool *pool, uint64_t number)
{
    return pool->jobs + number % pool->plan.jobs * pool->plan.job_size;
}

/* The functions from here to serve() are entered and left with the lock held. */

static void run_unlocked(struct pool *pool, void (*step)(void *), uint64_t number)
{
    pthread_mutex_unlock(&pool->lock);
    step(job_at(pool, number));
    pthread_mutex_lock(&pool->lock);
}

static bool run_errand(struct pool *pool)
{
    if (pool->each.started == pool->each.count)
        return false;
    const struct errands errand = pool->each;
    pool->each.started++;
    pthread_mutex_unlock(&pool->lock);
    errand.task(errand.context, errand.started);
    pthread_mutex_lock(&pool->lock);
    if (++pool->each.done == pool->each.count)
        pthread_cond_signal(&pool->work_done);
    return true;
}

/* Whoever completes the oldest job also finishes it, while its data is still in that cache. */
static bool run_job(struct pool *pool)
{
    if (pool->started == pool->submitted)
        return false;
    const uint64_t number = pool->started++;
    run_unlocked(pool, pool->plan.work, number);
    pool->worked[number % pool->plan.jobs] = true;

    while (!pool->finishing && pool->worked[pool->finished % pool->plan.jobs]) {
        pool->finishing = true;
        run_unlocked(pool, pool->plan.finish, pool->finished);
        pool->finishing = false;
        pool->worked[pool->finished++ % pool->plan.jobs] = false;
        pthread_cond_signal(&pool->work_done);
    }
    return true;
}

static void work_until_pending(struct pool *pool, unsigned most)
{
    while (pool->submitted - pool->finished > most)
        if (!run_job(pool))
            pthread_cond_wait(&pool->work_done, &pool->lock);
}

static void *serve(void *argument)
{
    struct pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    while (!pool->closing)
        if (!run_errand(pool) && !run_job(pool)) {
            pool->idle++;
            pthread_cond_wait(&pool->work_added, &pool->lock);
            pool->idle--;
        }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* Threads start only as work arrives. If the system has no more to give, we do with fewer. */
static void start_thread(struct pool *pool)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);

    /* Signals from outside go to the first thread, which can hold them off. */
    sigset_t blocked, before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    if (pthread_create(&pool->threads[pool->thread_count], &attributes, serve, pool))
        pool->plan.workers = pool->thread_count + 1;
    else
        pool->thread_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
}

static void call_worker(struct pool *pool, uint64_t waiting)
{
    if (waiting > pool->idle && pool->thread_count + 1 < pool->plan.workers)
        start_thread(pool);
    pthread_cond_signal(&pool->work_added);
}

struct pool *pool_open(struct pool_plan plan)
{
    struct pool *pool = xcalloc(1, sizeof *pool);
    pool->plan = plan;
    pool->threads = xcalloc(plan.workers, sizeof *pool->threads);
    pool->jobs = xcalloc(plan.jobs, plan.job_size);
    pool->worked = xcalloc(plan.jobs, sizeof *pool->worked);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->work_added, NULL);
    pthread_cond_init(&pool->work_done, NULL);
    return pool;
}

void *pool_next(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    work_until_pending(pool, pool->plan.jobs - 1);
    void *job = job_at(pool, pool->submitted);
    pthread_mutex_unlock(&pool->lock);
    return job;
}

void pool_submit(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->submitted++;
    call_worker(pool, pool->submitted - pool->started);
    /* With no other thread, the job must not wait while the caller blocks on its input. */
    if (!pool->thread_count)
        run_job(pool);
    pthread_mutex_unlock(&pool->lock);
}

void pool_each(struct pool *pool, size_t count, void (*task)(void *, size_t), void *context)
{
    pthread_mutex_lock(&pool->lock);
    pool->each = (struct errands){.task = task, .context = context, .count = count};
    for (size_t waiting = 1; waiting < count; waiting++)
        call_worker(pool, waiting);
    while (pool->each.done < count)
        if (!run_errand(pool))
            pthread_cond_wait(&pool->work_done, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

void pool_close(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    work_until_pending(pool, 0);
    pool->closing = true;
    pthread_cond_broadcast(&pool->work_added);
    pthread_mutex_unlock(&pool->lock);

    for (unsigned i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    for (unsigned i = 0; i < pool->plan.jobs; i++)
        pool->plan.release(job_at(pool, i));
    free(pool->threads);
    free(pool->jobs);
    free(pool->worked);
    free(pool);
}
