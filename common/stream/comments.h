/* The comments that travel with a frame: lines such as "view -w 700 ...", each ending
 * in a newline. In a PAM header long ones are folded, as libnetpbm cannot read long lines. */
#pragma once

#include "common/base/buffer.h"

#include <stdbool.h>

/* Adds the comments as PAM lines. A piece that goes on ends in a backslash, and the next piece
 * repeats the comment's first word. */
void comments_fold(struct buffer *header, const char *comments);

/* Returns the comments, to free, that these PAM comment lines hold; they come without their #
 * signs. */
char *comments_unfold(const char *folded);

/* Returns what follows `key` in the first comment that starts with it, to free; or NULL. */
char *comments_find(const char *comments, const char *key);

bool comments_have(const char *comments, const char *key);

/* Returns the comments, to free, that do not start with `key`. */
char *comments_without(const char *comments, const char *key);
