/* The time that a connection has to send a whole request. libmicrohttpd's own timeout starts again
 * with every byte, so a slow sender could hold its place for ever. Any thread may call these. */
#pragma once

struct deadline;

/* Starts with no time set. */
struct deadline *deadline_open(int socket);
void deadline_close(struct deadline *deadline);

/* Allows that many seconds from now, which may be INFINITY. */
void deadline_set(struct deadline *deadline, double seconds);

/* Shuts down the sockets whose time is up. It must be called now and then. */
void deadlines_enforce(void);
