/* A film is long work, so its loss should not go unsaid. */
#pragma once

/* From now on a signal that ends the program first says that no film was written. */
void tell_of_interruption(void);
