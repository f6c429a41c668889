#include "common/system/descriptor.h"

#include "common/base/macros.h"
#include "common/system/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

void close_if_open(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

bool write_whole(int descriptor, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(descriptor, (const char *)data + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += (size_t)MAX(written, 0);
    }
    return true;
}

bool bell_open(struct bell *bell)
{
    int ends[2];
    const bool made = pipe_open(ends);
    for (int i = 0; made && i < 2; i++)
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
    *bell = (struct bell){.heard = ends[0], .rope = ends[1]};
    return made;
}

/* The write fails only if the pipe is full, and then the bell is ringing already. */
void bell_ring(const struct bell *bell)
{
    const int error = errno;
    write_whole(bell->rope, "", 1);
    errno = error;
}

bool bell_wait(const struct bell *bell, int milliseconds)
{
    return poll(&(struct pollfd){.fd = bell->heard, .events = POLLIN}, 1, milliseconds) > 0;
}

void bell_silence(const struct bell *bell)
{
    char rings[64];
    while (read(bell->heard, rings, sizeof rings) == sizeof rings)
        continue;
}

void bell_close(struct bell *bell)
{
    close_if_open(&bell->heard);
    close_if_open(&bell->rope);
}
