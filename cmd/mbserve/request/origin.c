#include "cmd/mbserve/request/origin.h"

#include "common/base/alloc.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/socket.h>

enum { LOOPBACK_NET = 127 };

const char *url_authority(const char *url, size_t *length)
{
    if (strncasecmp(url, "http://", 7) != 0 && strncasecmp(url, "https://", 8) != 0)
        return NULL;
    const char *authority = strchr(url, '/') + 2;
    *length = strcspn(authority, "/?#");
    return authority;
}

static bool is_at(const char *url, const char *host)
{
    size_t length;
    const char *authority = url_authority(url, &length);
    return authority && host && length == strlen(host) && !strncasecmp(authority, host, length);
}

static bool is_loopback_address(const char *text)
{
    struct in_addr four;
    struct in6_addr six;
    if (inet_pton(AF_INET, text, &four) == 1)
        return ntohl(four.s_addr) >> 24 == LOOPBACK_NET;
    return inet_pton(AF_INET6, text, &six) == 1 &&
           (IN6_IS_ADDR_LOOPBACK(&six) ||
            (IN6_IS_ADDR_V4MAPPED(&six) && six.s6_addr[12] == LOOPBACK_NET));
}

/* Any port will do, as a tunnel may have another than ours. */
static bool names_loopback(const char *host, const char *bound_name)
{
    const bool bracketed = *host == '[';
    char *name = xstrndup(host + bracketed, strcspn(host + bracketed, bracketed ? "]" : ":"));
    const char *dot = strrchr(name, '.');
    const bool loopback = is_loopback_address(name) ||
                          !strcasecmp(dot ? dot + 1 : name, "localhost") ||
                          (bound_name && !strcasecmp(name, bound_name));
    free(name);
    return loopback;
}

bool origin_is_own(const struct request *request, struct fault *fault)
{
    const struct sender *sender = &request->sender;
    const char *site = sender->fetch_site;
    if (site && strcasecmp(site, "same-origin") != 0 && strcasecmp(site, "none") != 0)
        return FAIL(fault, "Sec-Fetch-Site is '%.40s'", site);
    if (sender->origin && !is_at(sender->origin, sender->host))
        return FAIL(fault, "Origin is '%.60s'", sender->origin);
    /* Over plain HTTP, but for loopback, this is all that a browser says of an <img>. */
    if (!site && sender->referer && !is_at(sender->referer, sender->host))
        return FAIL(fault, "Referer is '%.60s'", sender->referer);

    /* Another site can point its own name at loopback, and then it is the same origin. */
    const struct server *server = request->server;
    size_t length;
    if (sender->host && names_loopback(url_authority(server->url, &length), NULL) &&
        !names_loopback(sender->host, server->bind))
        return FAIL(fault, "Host is '%.60s', and the server is on loopback", sender->host);
    return true;
}
