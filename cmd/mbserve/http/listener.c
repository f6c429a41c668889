#include "cmd/mbserve/http/listener.h"

#include "common/base/alloc.h"
#include "common/base/die.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

static char *url_of(int listener)
{
    struct sockaddr_storage address;
    socklen_t size = sizeof address;
    char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "";
    if (getsockname(listener, (struct sockaddr *)&address, &size) ||
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV))
        die("cannot tell the server's own address");
    return xformat(strchr(host, ':') ? "http://[%s]:%s/" : "http://%s:%s/", host, port);
}

int listener_open(const char *host, uint32_t port, char **url)
{
    char service[16];
    snprintf(service, sizeof service, "%u", port);
    struct addrinfo *address;
    const int error =
        getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &address);
    if (error)
        die_usage("--bind: '%.60s': %s", host, gai_strerror(error));

    const int listener = socket(address->ai_family, SOCK_STREAM, 0);
    if (listener < 0 || fcntl(listener, F_SETFD, FD_CLOEXEC) ||
        fcntl(listener, F_SETFL, O_NONBLOCK) ||
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) ||
        bind(listener, address->ai_addr, address->ai_addrlen) || listen(listener, SOMAXCONN))
        die("cannot listen on %s port %u: %s", host, port, strerror(errno));
    freeaddrinfo(address);
    *url = url_of(listener);
    return listener;
}
