/* The socket that the server listens on. */
#pragma once

#include <stdint.h>

/* Returns the socket, and its URL to free; or dies. */
int listener_open(const char *host, uint32_t port, char **url);
