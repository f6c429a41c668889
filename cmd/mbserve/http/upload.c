#include "cmd/mbserve/http/upload.h"

#include "common/base/fault.h"
#include "common/system/descriptor.h"
#include "common/system/temporary.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool fits(const struct upload *upload, uint64_t size)
{
    return size <= (uint64_t)upload->most_mebibytes << 20;
}

bool upload_open(struct upload *upload, uint32_t most_mebibytes, const char *length)
{
    *upload = (struct upload){.file = -1, .most_mebibytes = most_mebibytes};
    const uint64_t stated = length ? strtoull(length, NULL, 10) : 0;
    if (!fits(upload, stated))
        upload->size = stated;
    else if ((upload->file = temporary_open()) < 0)
        upload->error = errno;
    return upload->file >= 0;
}

void upload_add(struct upload *upload, const char *bytes, size_t size)
{
    upload->size += size;
    if (!upload->error && fits(upload, upload->size) && !write_whole(upload->file, bytes, size))
        upload->error = errno;
}

bool upload_finish(const struct upload *upload, struct reply *reply)
{
    struct fault fault;
    if (!fits(upload, upload->size)) {
        fault_set(&fault, "the file is past this server's limit of %u MiB", upload->most_mebibytes);
        return reply_error(reply, STATUS_TOO_LARGE, fault.text);
    }
    if (!upload->error) {
        lseek(upload->file, 0, SEEK_SET);
        return true;
    }
    fault_set(&fault, "cannot keep the file: %s", strerror(upload->error));
    return reply_error(reply, STATUS_FAILED, fault.text);
}

void upload_close(struct upload *upload)
{
    close_if_open(&upload->file);
}
