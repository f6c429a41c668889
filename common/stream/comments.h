/* Notes are the comments that travel with a frame: lines such as "view -w 700 ...", each ending
 * in a newline. In a PAM header long ones are folded, as libnetpbm cannot read long lines. */
#pragma once

#include "common/base/buffer.h"

#include <stdbool.h>

/* Adds the notes as PAM comments. A piece that goes on ends in a backslash, and the next piece
 * repeats the note's first word. */
void notes_fold(struct buffer *header, const char *notes);

/* Returns the notes, to free, that these comments hold; they come without their # signs. */
char *notes_unfold(const char *comments);

/* Returns what follows `key` in the first note that starts with it, to free; or NULL. */
char *notes_find(const char *notes, const char *key);

bool notes_have(const char *notes, const char *key);

/* Returns the notes, to free, that do not start with `key`. */
char *notes_without(const char *notes, const char *key);
