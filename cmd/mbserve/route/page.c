/* / and the explorer's other files. */
#include "cmd/mbserve/route/embedded.h"
#include "cmd/mbserve/route/routes.h"
#include "common/base/hash.h"

#include <string.h>

static const char *media_type_of(const char *path)
{
    const char *extension = strrchr(path, '.');
    return !strcmp(extension, ".html")  ? "text/html; charset=utf-8"
           : !strcmp(extension, ".css") ? "text/css; charset=utf-8"
                                        : "text/javascript; charset=utf-8";
}

void route_page(const struct request *request, struct reply *reply)
{
    const char *path = strcmp(request->path, "/") != 0 ? request->path : "/index.html";
    for (const struct embedded_file *file = embedded_files; file->path; file++)
        if (!strcmp(path, file->path)) {
            reply->media_type = media_type_of(path);
            buffer_add(&reply->text, file->bytes, file->size);
            words_add_option(&reply->headers, "Cache-Control", "no-cache");
            reply_is_known(reply, request, hash_bytes(HASH_START, file->bytes, file->size));
            return;
        }
    reply_error(reply, STATUS_NOT_FOUND, "there is no such page; try / or /mandelbrot");
}
