/* What a frame is, a fact a line. A blank line parts frames. */
#include "cmd/mbdump/dump.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void write_comments(struct output *out, const char *comments)
{
    struct buffer line = {0};
    for (; *comments; comments += line.length + 1) {
        line.length = 0;
        buffer_add(&line, comments, strcspn(comments, "\n"));
        make_printable(line.data);
        output_format(out, "%s\n", line.data);
    }
    buffer_free(&line);
}

void dump_info(struct dump *dump)
{
    const struct header *header = &dump->in.header;
    const struct field *field = &dump->field;
    double least = INFINITY, most = -INFINITY;
    uint64_t inside = 0;
    for (struct run run = {0}; dump_next_run(dump, &run);) {
        const double *mu = run.values;
        for (size_t col = 0; dump->chosen.count && col < run.count; col++) {
            inside += !(mu[col] < INFINITY);
            least = isfinite(mu[col]) ? MIN(least, mu[col]) : least;
            most = isfinite(mu[col]) ? MAX(most, mu[col]) : most;
        }
    }

    output_format(dump->out, "%s", dump->in.frame > 1 ? "\n" : "");
    write_comments(dump->out, header->comments);
    output_format(dump->out, "size %u %u\nchannels", header->width, header->height);
    for (uint32_t i = 0; i < field->layout.count; i++)
        output_format(dump->out, " %s:%s", field->layout.channel[i].name,
                      type_names[field->layout.channel[i].type]);
    output_format(dump->out, "\nsamples %u\n", field->samples);
    if (field->limit)
        output_format(dump->out, "limit %" PRIu64 "\n", field->limit);
    if (dump->chosen.count)
        output_format(dump->out, "inside %" PRIu64 "\n", inside);
    if (least <= most)
        output_format(dump->out, "mu %.4f %.4f\n", least, most);
}
