/* The limits that every program enforces; mbtools(7) lists them. */
#pragma once

#include <stdint.h>

#define MAX_SIDE 1000000u
#define MAX_SAMPLES 16u
#define MAX_ITERATIONS UINT64_C(1000000000000000) /* a double still counts in eighths here */
#define MAX_U32_ITERATIONS 4000000000u            /* above this limit, counts are kept in doubles */
#define MAX_DIGITS 100000
#define MAX_TEXT_BYTES ((size_t)16 << 20)
#define MAX_HEADER_BYTES ((size_t)1 << 20)
#define MAX_ROW_BYTES ((size_t)255 << 20) /* libnetpbm stops a tuple or two short of 256 */
#define MAX_TUPLE_BYTES 1024u
#define MAX_WORKERS 1024u

/* An escaped z is at most the square of this, and its norm must still fit a double. */
#define MAX_MAGNITUDE 1e75
