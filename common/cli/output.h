/* Output that is all or nothing. Every function here dies, naming the cause, if writing fails. */
#pragma once

#include "common/base/macros.h"

#include <stdbool.h>
#include <stddef.h>

enum output_kind { OUTPUT_TEXT, OUTPUT_BINARY };

struct output;
struct draft;

/* Opens `path`, or standard output for NULL or "-". Binary output refuses a terminal.
 * A regular file appears only on output_close(); one such can be open at a time. */
struct output *output_open(const char *path, enum output_kind kind);

/* Writes to a temporary file, which stays open after output_close(). */
struct output *output_attach(int file);

void output_write(struct output *out, const void *data, size_t size);
void output_format(struct output *out, const char *format, ...) PRINTF_LIKE(2);

/* Writes all that a temporary file holds. */
void output_copy(struct output *out, int file);

/* The file that output_close() will put in place, for another program to write in our stead; NULL
 * if the output is a stream. */
const struct draft *output_draft(const struct output *out);

bool output_is_pipe(const struct output *out);

/* Passes on what is buffered, so that the next stage need not wait for it. */
void output_flush(struct output *out);

void output_close(struct output *out);
