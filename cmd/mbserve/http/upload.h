/* The body of a request, kept in a nameless file as it arrives. */
#pragma once

#include "cmd/mbserve/request/request.h"

struct upload {
    int file; /* or -1 */
    uint64_t size;
    uint32_t most_mebibytes;
    int error; /* an errno, if it could not be kept */
};

/* `length` is the stated Content-Length, or NULL. False if there is no point in reading on. */
bool upload_open(struct upload *upload, uint32_t most_mebibytes, const char *length);

/* What is past the limit is counted and dropped. */
void upload_add(struct upload *upload, const char *bytes, size_t size);

/* True if all of it is in the file, which stands at its start; or makes the reply an error. */
bool upload_finish(const struct upload *upload, struct reply *reply);

void upload_close(struct upload *upload);
