/* Threads that work on jobs in any order and finish them in the order given.
 * The thread that opens the pool is one of the workers, and the only one to call these. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct pool;

struct pool_plan {
    unsigned workers;
    unsigned jobs;              /* how many can be under way: this bounds the memory */
    size_t job_size;            /* a job starts zeroed, and keeps its contents when reused */
    void (*work)(void *job);    /* runs on any thread, beside others */
    void (*finish)(void *job);  /* runs one at a time, in the order of submission */
    void (*release)(void *job); /* frees what a job holds, when the pool closes */
};

/* The CPUs that this process may use. */
unsigned pool_cpus(void);

/* The workers for a stage that leaves half the CPUs to the others. A few short jobs get one, as
 * reading the quotas and starting threads would cost more than it saves. */
unsigned pool_half_cpus(uint64_t jobs);

struct pool *pool_open(struct pool_plan plan);

/* Returns the next job to fill in, working on earlier ones until there is room for it. */
void *pool_next(struct pool *pool);
void pool_submit(struct pool *pool);

/* Calls task(context, i) for each i below count, ahead of waiting jobs; returns when all have. */
void pool_each(struct pool *pool, size_t count, void (*task)(void *, size_t), void *context);

/* Returns when every submitted job is finished. */
void pool_close(struct pool *pool);
