/* Comments come as bytes, and PNG's iTXt must hold UTF-8. */
#pragma once

/* Returns the text, to free. A byte that is no part of a UTF-8 character is read as Latin-1. */
char *as_utf8(const char *text);
