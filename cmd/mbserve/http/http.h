/* HTTP, by libmicrohttpd. Each connection has a thread, so a route may wait. */
#pragma once

#include "cmd/mbserve/request/server.h"

/* Serves on the socket, which it then owns; or dies. */
void http_start(struct server *server, int listener);

/* Returns when every connection is closed. */
void http_stop(void);
