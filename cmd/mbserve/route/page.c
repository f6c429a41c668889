/* / and the explorer's other files, which the assembler takes in from the folder explorer. */
#include "cmd/mbserve/route/routes.h"
#include "common/base/hash.h"

#include <string.h>

#define HTML "text/html; charset=utf-8"
#define CSS "text/css; charset=utf-8"
#define SCRIPT "text/javascript; charset=utf-8"

/* clang-format off */
#define EACH_FILE(f) \
    f(index, "/index.html", HTML) \
    f(style, "/style.css", CSS) \
    f(panel_style, "/panel/style.css", CSS) \
    f(main, "/main.js", SCRIPT) \
    f(state, "/state.js", SCRIPT) \
    f(decimal, "/decimal.js", SCRIPT) \
    f(view, "/view.js", SCRIPT) \
    f(address, "/address.js", SCRIPT) \
    f(server, "/server.js", SCRIPT) \
    f(screen, "/screen.js", SCRIPT) \
    f(gestures, "/gestures.js", SCRIPT) \
    f(keys, "/keys.js", SCRIPT) \
    f(julia, "/julia.js", SCRIPT) \
    f(open, "/open.js", SCRIPT) \
    f(page, "/page.js", SCRIPT) \
    f(tabs, "/panel/tabs.js", SCRIPT) \
    f(looks, "/panel/looks.js", SCRIPT) \
    f(colors, "/panel/colors.js", SCRIPT) \
    f(place, "/panel/place.js", SCRIPT) \
    f(save, "/panel/save.js", SCRIPT)
/* clang-format on */

#define EMBED(name, path, type) \
    __asm__(".pushsection .rodata\n" \
            "explorer_" #name ": .incbin \"cmd/mbserve/explorer" path "\"\n" \
            ".byte 0\n.popsection\n.globl explorer_" #name); \
    extern const char explorer_##name[];
EACH_FILE(EMBED)

#define LIST(name, path, type) {path, type, explorer_##name},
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
