/* What the perturbed samples of a block share: their place on a reference orbit, and bounds on
 * them. Their steps are planned from this alone. */
#pragma once

#include "cmd/mbcompute/scene.h"

/* How far lanes are taken. The search for cycles uses the last two, with derivatives by z. */
enum goal {
    GOAL_ESCAPE,
    GOAL_REBASE, /* the next one */
    GOAL_LIMIT,  /* to the very step */
};

struct course {
    const struct scene *scene;
    enum goal goal;
    double limit;
    bool tracing;

    const struct segment *segment;
    uint32_t at;
    uint32_t phase;     /* of the orbit */
    int64_t exponent;   /* a delta is d * 2^exponent */
    double reach;       /* no |d| is larger */
    double latest;      /* nor any count of steps before this pass along the orbit */
    struct wide spread; /* nor any |dc| */
};

static inline void course_start(struct course *course, struct reference_orbit *orbit,
                                uint32_t phase)
{
    course->phase = phase;
    course->segment = reference_orbit_next(orbit, NULL, course->scene->limit);
    course->at = 0;
}

static inline double course_steps(const struct course *course)
{
    return (double)(course->segment->start + course->at);
}

static inline bool course_at_end(const struct course *course)
{
    return course->segment->ending != ORBIT_GOES_ON && course->at == course->segment->steps;
}

/* True if samples have drawn so far apart that doubles the size of Z place each within 2^-20 of
 * the pitch. */
static inline bool course_is_resolved(const struct course *course)
{
    return course->scene->finest_unit + course->segment->slope[course->at] + (53 - 20) >
           segment_point(course->segment, course->at).exponent;
}

/* Z in the units of d. */
static inline void course_point(const struct course *course, double *x, double *y)
{
    const double scale = power_of_2(course->segment->exponent[course->at] - course->exponent);
    *x = course->segment->z[course->at].x * scale;
    *y = course->segment->z[course->at].y * scale;
}
