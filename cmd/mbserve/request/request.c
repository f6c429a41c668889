#include "cmd/mbserve/request/request.h"

#include "common/base/fault.h"
#include "common/system/temporary.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void reply_clear(struct reply *reply)
{
    if (reply->file >= 0)
        close(reply->file);
    words_free(&reply->headers);
    buffer_free(&reply->text);
    *reply =
        (struct reply){.status = STATUS_OK, .media_type = "text/plain; charset=utf-8", .file = -1};
}

bool reply_error(struct reply *reply, enum status status, const char *cause)
{
    reply_clear(reply);
    reply->status = status;
    buffer_add_text(&reply->text, cause);
    make_printable(reply->text.data);
    reply->text.length = strlen(reply->text.data);
    buffer_add_byte(&reply->text, '\n');
    words_add_option(&reply->headers, "Cache-Control", "no-store");
    return false;
}

bool reply_later(struct reply *reply, unsigned seconds, const char *cause)
{
    reply_error(reply, STATUS_UNAVAILABLE, cause);
    words_add_number(&reply->headers, "Retry-After", seconds);
    return false;
}

bool open_scratch(int *file, struct reply *reply)
{
    *file = temporary_open();
    if (*file >= 0)
        return true;
    struct fault fault;
    fault_set(&fault, "cannot make a temporary file: %s", strerror(errno));
    return reply_error(reply, STATUS_FAILED, fault.text);
}

void reply_tag(struct reply *reply, uint64_t tag)
{
    char quoted[24];
    snprintf(quoted, sizeof quoted, "\"%016" PRIx64 "\"", tag);
    words_add_option(&reply->headers, "ETag", quoted);
}

bool reply_is_known(struct reply *reply, const struct request *request, uint64_t tag)
{
    reply_tag(reply, tag);
    const char *known = request->known_tags, *ours = reply->headers.word[reply->headers.count - 1];
    if (known && (strstr(known, ours) || !strcmp(known, "*")))
        reply->status = STATUS_NOT_MODIFIED;
    return reply->status == STATUS_NOT_MODIFIED;
}
