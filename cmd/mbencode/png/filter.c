#include "cmd/mbencode/png/filter.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum filter { NONE, SUB, UP, AVERAGE, PAETH };

typedef unsigned char bytes __attribute__((vector_size(16)));

static void subtract(unsigned char *to, const unsigned char *row, const unsigned char *guess,
                     size_t size)
{
    size_t i = 0;
    for (; i + sizeof(bytes) <= size; i += sizeof(bytes)) {
        bytes a, b;
        memcpy(&a, row + i, sizeof a);
        memcpy(&b, guess + i, sizeof b);
        a -= b;
        memcpy(to + i, &a, sizeof a);
    }
    for (; i < size; i++)
        to[i] = (unsigned char)(row[i] - guess[i]);
}

static int paeth(int left, int above, int corner)
{
    const int to_left = abs(above - corner), to_above = abs(left - corner);
    const int to_corner = abs(left + above - 2 * corner);
    return to_left <= to_above && to_left <= to_corner ? left
           : to_above <= to_corner                     ? above
                                                       : corner;
}

static void apply(enum filter filter, unsigned char *to, const unsigned char *row,
                  const unsigned char *above, size_t size, size_t pixel)
{
    *to++ = (unsigned char)filter;
    if (filter == SUB) {
        memcpy(to, row, pixel);
        subtract(to + pixel, row + pixel, row, size - pixel);
        return;
    }
    subtract(to, row, above, filter == UP ? size : pixel);
    for (size_t i = pixel; filter == PAETH && i < size; i++)
        to[i] = (unsigned char)(row[i] - paeth(row[i - pixel], above[i], above[i - pixel]));
}

/* The PNG standard's guide: the smaller the differences, the better they deflate. */
static uint64_t cost(const unsigned char *filtered, size_t size)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += (uint64_t)abs((int8_t)filtered[i]);
    return sum;
}

void filter_row(unsigned char *to, const unsigned char *row, const unsigned char *above,
                size_t size, size_t pixel_bytes, bool thorough)
{
    static const enum filter tried[] = {SUB, UP, PAETH};
    enum filter best = UP;
    uint64_t least = UINT64_MAX;
    for (size_t i = 0; thorough && i < sizeof tried / sizeof *tried; i++) {
        apply(tried[i], to, row, above, size, pixel_bytes);
        const uint64_t sum = cost(to + 1, size);
        if (sum < least) {
            least = sum;
            best = tried[i];
        }
    }
    apply(best, to, row, above, size, pixel_bytes);
}
