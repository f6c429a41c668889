/* / and the explorer's other files, which the assembler takes in from the folder explorer. */
#include "cmd/mbserve/route/routes.h"
#include "common/base/hash.h"

#include <string.h>

#define HTML "text/html; charset=utf-8"
#define CSS "text/css; charset=utf-8"
#define SCRIPT "text/javascript; charset=utf-8"

#define EACH_FILE(f) \
    f(index, html, HTML) f(style, css, CSS) f(main, js, SCRIPT) f(decimal, js, SCRIPT) \
        f(view, js, SCRIPT) f(address, js, SCRIPT) f(server, js, SCRIPT) f(screen, js, SCRIPT) \
            f(gestures, js, SCRIPT) f(panel, js, SCRIPT)

#define EMBED(stem, extension, type) \
    __asm__(".pushsection .rodata\n" \
            "explorer_" #stem ": .incbin \"cmd/mbserve/explorer/" #stem "." #extension "\"\n" \
            ".byte 0\n.popsection\n.globl explorer_" #stem); \
    extern const char explorer_##stem[];
EACH_FILE(EMBED)

#define LIST(stem, extension, type) {"/" #stem "." #extension, type, explorer_##stem},
static const struct {
    const char *path, *media_type, *text;
} files[] = {EACH_FILE(LIST)};

void route_page(const struct request *request, struct reply *reply)
{
    const char *path = strcmp(request->path, "/") != 0 ? request->path : files[0].path;
    for (size_t i = 0; i < LENGTH(files); i++)
        if (!strcmp(path, files[i].path)) {
            reply->media_type = files[i].media_type;
            buffer_add_text(&reply->text, files[i].text);
            words_add_option(&reply->headers, "Cache-Control", "no-cache");
            reply_is_known(reply, request,
                           hash_bytes(HASH_START, files[i].text, reply->text.length));
            return;
        }
    reply_error(reply, STATUS_NOT_FOUND, "there is no such page; try / or /mandelbrot");
}
