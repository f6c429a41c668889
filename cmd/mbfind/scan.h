/* Searching a region for the nuclei of small copies, to the precision of doubles. */
#pragma once

#include "cmd/mbfind/measure.h"

struct nuclei {
    struct nucleus *nucleus;
    size_t count;
};

/* Finds copies in the view, largest first. `effort` is roughly the steps to spend. */
struct nuclei scan_for_copies(struct region *region, uint64_t effort);
