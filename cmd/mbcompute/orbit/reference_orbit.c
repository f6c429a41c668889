/* Speed: threads that wait for the orbit unpack it meanwhile, which gains 1.2 times on shark8. */
#include "cmd/mbcompute/orbit/reference_orbit.h"

#include "cmd/mbcompute/orbit/exact_orbit.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/system/host.h"

#include <assert.h>
#include <inttypes.h>
#include <pthread.h>
#include <unistd.h>

/* Every rebase leads back to the start, so the first segments stay unpacked, and are read with no
 * lock. The later ones take turns in a cache, which doubles if it misses too often. */
enum { LASTING_SEGMENTS = 128, FIRST_CACHE_SIZE = 256, MISSES_A_SEGMENT = 4 };

struct reference_orbit {
    struct orbit_plan plan;
    struct waypoint c;
    struct exact_orbit *exact;

    pthread_mutex_t lock;
    pthread_cond_t grown;
    bool growing;    /* a thread is computing the next segment */
    size_t unpacked; /* the waiting threads have seen to the segments before this */
    size_t archived;
    uint64_t packed_bytes;

    /* The table doubles when it is full. Other threads may still be reading the older tables, so
     * those are kept. */
    struct packed_segment **_Atomic table, **old_tables[64];
    atomic_size_t count;
    size_t old_count;

    struct segment *_Atomic lasting[LASTING_SEGMENTS];
    struct segment **cached;
    size_t cache_size, misses;
};

struct reference_orbit *reference_orbit_new(struct orbit_plan plan)
{
    struct reference_orbit *orbit = xcalloc(1, sizeof *orbit);
    orbit->plan = plan;
    orbit->exact = exact_orbit_new(&orbit->plan, &orbit->c);
    orbit->cache_size = FIRST_CACHE_SIZE;
    orbit->cached = xcalloc(orbit->cache_size, sizeof(struct segment *));
    pthread_mutex_init(&orbit->lock, NULL);
    pthread_cond_init(&orbit->grown, NULL);
    return orbit;
}

static struct packed_segment *packed_at(struct reference_orbit *orbit, size_t number)
{
    return atomic_load(&orbit->table)[number];
}

/* The system would promise more than this, and then kill us with no word. */
static uint64_t memory_allowed(void)
{
    const uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    return MIN(bytes, host_memory_limit()) / 4 * 3;
}

static uint64_t bytes_with(const struct reference_orbit *orbit, size_t cache_size)
{
    return orbit->packed_bytes +
           MIN(orbit->count, LASTING_SEGMENTS + cache_size) * (uint64_t)sizeof(struct segment);
}

static _Noreturn void refuse(struct reference_orbit *orbit)
{
    pthread_mutex_lock(&orbit->lock);
    const uint64_t steps = (uint64_t)orbit->count * SEGMENT_STEPS,
                   bytes = bytes_with(orbit, orbit->cache_size);
    pthread_mutex_unlock(&orbit->lock);
    die("the reference orbit does not fit in memory: %" PRIu64 " iterations take %" PRIu64
        " MiB; lower --iter",
        steps, bytes >> 20);
}

/* The lock must be held. */
static void append(struct reference_orbit *orbit, struct packed_segment *packed)
{
    const size_t count = orbit->count;
    if (!(count & (count - 1))) {
        struct packed_segment **larger = xcalloc(2 * count, sizeof(struct packed_segment *));
        for (size_t i = 0; i < count; i++)
            larger[i] = packed_at(orbit, i);
        orbit->old_tables[orbit->old_count++] = atomic_exchange(&orbit->table, larger);
    }
    atomic_load(&orbit->table)[count] = packed;
    orbit->packed_bytes += packed_size(packed);
    orbit->count = count + 1;
}

static struct segment *unpack(struct reference_orbit *orbit, size_t number)
{
    struct packed_segment *packed = packed_at(orbit, number);
    struct segment *segment = malloc(sizeof *segment);
    if (!segment)
        refuse(orbit);
    segment->orbit = orbit;
    segment->holders = 1;
    segment_unpack(segment, packed, &orbit->plan, &orbit->c);
    pthread_mutex_lock(&orbit->lock);
    if (!packed->has_bla && packed->ending == ORBIT_GOES_ON)
        packed->bla = segment->bla_table[1];
    packed->has_bla = true;
    pthread_mutex_unlock(&orbit->lock);
    return segment;
}

static const struct segment *lasting_segment(struct reference_orbit *orbit, size_t number)
{
    struct segment *there = orbit->lasting[number];
    if (there)
        return there;
    struct segment *ours = unpack(orbit, number);
    if (atomic_compare_exchange_strong(&orbit->lasting[number], &there, ours))
        return ours;
    free(ours);
    return there;
}

static void let_go(struct segment *segment)
{
    if (!segment)
        return;
    pthread_mutex_lock(&segment->orbit->lock);
    const bool is_last = !--segment->holders;
    pthread_mutex_unlock(&segment->orbit->lock);
    if (is_last)
        free(segment);
}

/* These two need the lock. */
static struct segment **slot_for(struct reference_orbit *orbit, uint64_t start)
{
    return &orbit->cached[start / SEGMENT_STEPS % orbit->cache_size];
}

static void count_miss(struct reference_orbit *orbit)
{
    const size_t size = orbit->cache_size;
    if (++orbit->misses < MISSES_A_SEGMENT * orbit->count)
        return;
    orbit->misses = 0;
    if (bytes_with(orbit, 2 * size) > memory_allowed() / 2)
        return;
    struct segment **old = orbit->cached;
    orbit->cache_size = 2 * size;
    orbit->cached = xcalloc(orbit->cache_size, sizeof(struct segment *));
    for (size_t i = 0; i < size; i++)
        if (old[i])
            *slot_for(orbit, old[i]->start) = old[i];
    free(old);
}

static struct segment *hold_cached_segment(struct reference_orbit *orbit, size_t number)
{
    const uint64_t start = (uint64_t)number * SEGMENT_STEPS;
    pthread_mutex_lock(&orbit->lock);
    struct segment *segment = *slot_for(orbit, start);
    const bool found = segment && segment->start == start;
    if (found)
        segment->holders++;
    else
        count_miss(orbit);
    pthread_mutex_unlock(&orbit->lock);
    if (found)
        return segment;

    segment = unpack(orbit, number);
    segment->holders++;
    pthread_mutex_lock(&orbit->lock);
    struct segment *older = *slot_for(orbit, start);
    *slot_for(orbit, start) = segment;
    pthread_mutex_unlock(&orbit->lock);
    let_go(older);
    return segment;
}

static void find_bla(struct reference_orbit *orbit, size_t number)
{
    if (packed_at(orbit, number)->has_bla)
        return;
    if (number < LASTING_SEGMENTS)
        lasting_segment(orbit, number);
    else
        let_go(hold_cached_segment(orbit, number));
}

/* Called with the lock held, which it lets go of while it works. */
static void grow(struct reference_orbit *orbit, uint64_t limit)
{
    enum { SEGMENTS_BETWEEN_LOOKS = 64 };
    assert(!orbit->count || packed_at(orbit, orbit->count - 1)->ending == ORBIT_GOES_ON);
    const bool fits = (orbit->count + 1) % SEGMENTS_BETWEEN_LOOKS ||
                      bytes_with(orbit, orbit->cache_size) <= memory_allowed();
    orbit->growing = true;
    pthread_mutex_unlock(&orbit->lock);
    progress_report_up_to("reference orbit", MIN((uint64_t)orbit->count * SEGMENT_STEPS, limit),
                          limit);
    struct packed_segment *packed = fits ? exact_orbit_advance(orbit->exact) : NULL;
    if (!packed)
        refuse(orbit);
    pthread_mutex_lock(&orbit->lock);
    append(orbit, packed);
    orbit->growing = false;
    pthread_cond_broadcast(&orbit->grown);
}

/* One thread computes the orbit, and the others that need it do what they can meanwhile. */
static void grow_to(struct reference_orbit *orbit, size_t number, uint64_t limit)
{
    pthread_mutex_lock(&orbit->lock);
    while (number >= orbit->count)
        if (!orbit->growing) {
            grow(orbit, limit);
        } else if (orbit->unpacked < orbit->count) {
            const size_t next = orbit->unpacked++;
            pthread_mutex_unlock(&orbit->lock);
            find_bla(orbit, next);
            pthread_mutex_lock(&orbit->lock);
        } else {
            pthread_cond_wait(&orbit->grown, &orbit->lock);
        }
    pthread_mutex_unlock(&orbit->lock);
}

const struct packed_segment *orbit_read_packed(struct orbit_reader *reader,
                                               struct reference_orbit *orbit, uint64_t at)
{
    const size_t number = at / SEGMENT_STEPS;
    if (number >= orbit->count)
        grow_to(orbit, number, reader->limit);
    return packed_at(orbit, number);
}

const struct bla_step *orbit_read_bla(struct orbit_reader *reader, struct reference_orbit *orbit,
                                      uint64_t at)
{
    const struct packed_segment *packed = orbit_read_packed(reader, orbit, at);
    if (packed->ending != ORBIT_GOES_ON)
        return NULL;
    find_bla(orbit, at / SEGMENT_STEPS);
    return &packed->bla;
}

const struct segment *orbit_read(struct orbit_reader *reader, struct reference_orbit *orbit,
                                 uint64_t at)
{
    const size_t number = at / SEGMENT_STEPS;
    orbit_read_packed(reader, orbit, at);
    if (number < LASTING_SEGMENTS)
        return lasting_segment(orbit, number);

    struct segment **held = reader->held;
    size_t i = 0;
    while (i < reader->count &&
           (held[i]->orbit != orbit || held[i]->start / SEGMENT_STEPS != number))
        i++;
    struct segment *segment = i < reader->count ? held[i] : hold_cached_segment(orbit, number);
    if (i == HELD_SEGMENTS)
        let_go(held[--i]);
    reader->count = MAX(reader->count, i + 1);
    memmove(held + 1, held, i * sizeof(struct segment *));
    return held[0] = segment;
}

void orbit_reader_close(struct orbit_reader *reader)
{
    while (reader->count)
        let_go(reader->held[--reader->count]);
}

bool reference_orbit_has_grown(struct reference_orbit *orbit)
{
    return orbit->count > orbit->archived;
}

static void read_segment(struct reference_orbit *orbit, struct archive *archive)
{
    struct packed_segment head = {0};
    archive_bytes(archive, &head, sizeof head);
    if (archive->failed)
        return;
    struct packed_segment *packed = xmalloc(packed_size(&head));
    memcpy(packed, &head, sizeof head);
    archive_bytes(archive, packed->waypoints, packed_size(&head) - sizeof head);
    append(orbit, packed);
}

void reference_orbit_archive(struct reference_orbit *orbit, struct archive *archive)
{
    pthread_mutex_lock(&orbit->lock);
    while (orbit->growing)
        pthread_cond_wait(&orbit->grown, &orbit->lock);
    uint64_t count = orbit->count;
    archive_bytes(archive, &count, sizeof count);
    for (size_t i = 0; i < count && !archive->failed; i++)
        if (archive->writing)
            archive_bytes(archive, packed_at(orbit, i), packed_size(packed_at(orbit, i)));
        else
            read_segment(orbit, archive);
    exact_orbit_archive(orbit->exact, archive);
    orbit->archived = orbit->count;
    pthread_mutex_unlock(&orbit->lock);
}

void reference_orbit_free(struct reference_orbit *orbit)
{
    for (size_t i = 0; i < LASTING_SEGMENTS; i++)
        free(orbit->lasting[i]);
    for (size_t i = 0; i < orbit->cache_size; i++)
        free(orbit->cached[i]);
    free(orbit->cached);
    for (size_t i = 0; i < orbit->count; i++)
        free(packed_at(orbit, i));
    for (size_t i = 0; i < orbit->old_count; i++)
        free(orbit->old_tables[i]);
    free(orbit->table);
    exact_orbit_free(orbit->exact);
    pthread_cond_destroy(&orbit->grown);
    pthread_mutex_destroy(&orbit->lock);
    free(orbit);
}
