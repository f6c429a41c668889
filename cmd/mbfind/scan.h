/* Searching a region for the nuclei of small copies, to the precision of doubles. */
#pragma once

#include "cmd/mbfind/region.h"

struct nucleus {
    uint32_t period;
    struct wide offset; /* from the region's centre */
    struct wide size;   /* the copy is the whole set times this, about its nucleus */
    bool is_copy;       /* a cardioid; not a disc, nor the set itself */
};

struct nuclei {
    struct nucleus *nucleus;
    size_t count;
};

/* Finds copies in the view, largest first. `effort` is roughly the steps to spend. */
struct nuclei scan_for_copies(struct region *region, uint64_t effort);
