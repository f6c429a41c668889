/* Finding programs to run. */
#pragma once

/* How this program was started: its argv[0]. */
extern const char *started_as;

/* Returns, to free, the file that the shell would run for that name; or NULL if there is none. */
char *program_on_path(const char *name);

/* Returns, to free, the path of the program of that name in our own folder. If there is none, it
 * returns the bare name, to be looked for on PATH. */
char *program_beside_us(const char *name);
