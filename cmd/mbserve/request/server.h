/* What the server was started with. It does not change while requests are served. */
#pragma once

#include <stdint.h>

struct server {
    const char *bind, *save_dir, *color_with;
    uint32_t port;
    uint64_t max_iterations;
    uint32_t max_samples, max_digits, max_renders, max_queue, max_connections;
    uint32_t max_idle;             /* seconds */
    uint32_t max_save, max_upload; /* MiB */
    double max_seconds;

    char *url; /* of the address that it listens on */
};
