/* A colour stage in C: bevelled tiles, one for each band and eighth of a turn.
 *
 *     cc -O2 -o tiles tiles.c -lnetpbm -lm
 *     mbcompute | ./tiles | mbencode > tiles.png
 */
#include <math.h>
#include <netpbm/pam.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846

struct channel {
    size_t offset, size;
};

/* A tuple holds the channels in the order of the name:type words in TUPLTYPE. */
static struct channel find_channel(const struct pam *field, const char *wanted)
{
    char name[64], type[8];
    size_t offset = 0;
    for (const char *at = strchr(field->tuple_type, ' '); at; at = strchr(at + 1, ' ')) {
        if (sscanf(at, " %63[^:= ]:%7s", name, type) != 2)
            continue;
        const size_t size = strcmp(type, "f64") == 0 ? 8 : 4;
        if (strcmp(name, wanted) == 0 && offset + size <= field->depth)
            return (struct channel){offset, size};
        offset += size;
    }
    pm_error("the input is not a field with the channel %s", wanted);
    abort();
}

static double value_of(struct channel channel, const unsigned char *bytes)
{
    float narrow = 0;
    double wide = 0;
    memcpy(channel.size == 8 ? (void *)&wide : (void *)&narrow, bytes + channel.offset,
           channel.size);
    return channel.size == 8 ? wide : narrow;
}

static void put_pixel(double mu, double angle)
{
    const double across = fabs(sin(4 * angle)), along = fabs(cos(PI * mu));
    const double bevel = 0.25 + 0.75 * pow(across * along, 0.3);
    for (int i = 0; i < 3; i++)
        putchar(isfinite(mu) ? (int)(bevel * (150 + 105 * cos(3 * log(fabs(mu) + 1) + i))) : 0);
}

static void color_frame(void)
{
    struct pam field = {0};
    pnm_readpaminit(stdin, &field, PAM_STRUCT_SIZE(tuple_type));
    const struct channel mu = find_channel(&field, "mu"), angle = find_channel(&field, "angle");

    printf("P6\n%d %d\n255\n", field.width, field.height);
    unsigned char *row = pm_allocrow((unsigned)field.width, field.depth);
    for (int y = 0; y < field.height; y++) {
        if (fread(row, (size_t)field.width * field.depth, 1, stdin) != 1)
            pm_error("the field is cut short");
        for (size_t x = 0; x < (size_t)field.width; x++)
            put_pixel(value_of(mu, row + x * field.depth), value_of(angle, row + x * field.depth));
    }
    pm_freerow(row);
}

int main(void)
{
    pm_init("tiles", 0);
    for (int ended = 0; !ended; pnm_nextimage(stdin, &ended))
        color_frame();
    if (fflush(stdout) != 0 || ferror(stdout))
        pm_error("cannot write the picture");
    return 0;
}
