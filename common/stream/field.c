#include "common/stream/field.h"

#include "common/base/limits.h"
#include "common/text/number.h"
#include "common/view/view.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MAGIC "MBFIELD"
#define VERSION "1"

/* libnetpbm reads header lines of 255 characters, with the keyword and the newline. */
enum { LONGEST_LINE = 245 };

const double survey_ranks[] = {0.01, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99};

bool header_is_field(const struct header *header)
{
    return !strncmp(header->tuple_type, MAGIC, strlen(MAGIC));
}

bool survey_parse(double survey[SURVEY_SIZE], char *list, struct fault *fault)
{
    for (size_t i = 0; i < SURVEY_SIZE; i++) {
        const char *number = strsep(&list, ",");
        if (!number || (list && i == SURVEY_SIZE - 1))
            return FAIL(fault, "expected %d numbers", SURVEY_SIZE);
        const double least = i ? survey[i - 1] : -1e3;
        if (!number_real(number, least, 2.0 * MAX_ITERATIONS, &survey[i], fault))
            return false;
    }
    return true;
}

static bool parse_fact(struct field *field, const char *key, char *value, struct fault *fault)
{
    if (!strcmp(key, "limit"))
        return number_count(value, 1, MAX_ITERATIONS, &field->limit, fault);
    if (!strcmp(key, "samples"))
        return number_whole(value, 1, MAX_SAMPLES, &field->samples, fault);
    if (!strcmp(key, "bailout"))
        return number_real(value, 1, MAX_MAGNITUDE, &field->bailout, fault);
    if (!strcmp(key, "power"))
        return number_real(value, LEAST_POWER, MAX_POWER, &field->power, fault);
    if (!strcmp(key, "survey"))
        return field->surveyed = survey_parse(field->survey, value, fault);
    return true;
}

static bool parse_word(struct field *field, char *word, struct fault *fault)
{
    if (strchr(word, '=')) {
        const char *key = strsep(&word, "=");
        return parse_fact(field, key, word, fault) || FAIL_WITHIN(fault, "%s", key);
    }
    if (!strchr(word, ':'))
        return FAIL(fault, "'%.40s' is neither name:type nor key=value", word);
    return layout_add(&field->layout, word, strlen(word), fault);
}

bool field_parse(struct field *field, const struct header *header, struct fault *fault)
{
    if (!header_is_field(header))
        return FAIL(fault, "this is a picture, not a field; fields come from mbcompute");

    char line[sizeof header->tuple_type], *rest;
    memcpy(line, header->tuple_type, sizeof line);
    const char *magic = strtok_r(line, " \t", &rest);
    if (strcmp(magic, MAGIC VERSION) != 0)
        return FAIL(fault, "%.40s is not a version that this release reads (" MAGIC VERSION ")",
                    magic);

    *field = (struct field){.samples = 1, .bailout = DEFAULT_BAILOUT, .power = LEAST_POWER};
    for (char *word; (word = strtok_r(NULL, " \t", &rest));)
        if (!parse_word(field, word, fault))
            return FAIL_WITHIN(fault, "bad TUPLTYPE");
    layout_settle(&field->layout, field->limit);

    if (header->maxval != UINT8_MAX)
        return FAIL(fault, "a field has MAXVAL 255, not %u", header->maxval);
    if (header->depth != field->layout.depth)
        return FAIL(fault, "DEPTH is %u, but the channels take %u bytes", header->depth,
                    field->layout.depth);
    if (MAX(header->width, header->height) > MAX_SIDE * field->samples)
        return FAIL(fault, "%u x %u samples is past the limit of %u pixels a side", header->width,
                    header->height, MAX_SIDE);
    return true;
}

void survey_format(struct buffer *line, const double survey[SURVEY_SIZE], int places)
{
    for (size_t i = 0; i < SURVEY_SIZE; i++) {
        buffer_add_text(line, i ? "," : "");
        if (places < 0)
            buffer_format(line, "%.3g", survey[i]);
        else
            buffer_format(line, "%.*f", survey[i] < 1e7 ? places : 0, survey[i]);
    }
}

void field_describe(const struct field *field, struct header *header)
{
    struct buffer line = {0};
    buffer_add_text(&line, MAGIC VERSION);
    for (uint32_t i = 0; i < field->layout.count; i++)
        buffer_format(&line, " %s:%s", field->layout.channel[i].name,
                      type_names[field->layout.channel[i].type]);
    buffer_format(&line, " limit=%" PRIu64 " samples=%u", field->limit, field->samples);
    if (field->bailout != DEFAULT_BAILOUT)
        buffer_format(&line, " bailout=%.6g", field->bailout);
    if (field->power > LEAST_POWER)
        buffer_format(&line, " power=%.4g", field->power);
    const size_t facts = line.length;
    for (int places = 3; field->surveyed && (line.length == facts || line.length > LONGEST_LINE);
         places--) {
        line.length = facts;
        buffer_add_text(&line, " survey=");
        survey_format(&line, field->survey, places);
    }
    snprintf(header->tuple_type, sizeof header->tuple_type, "%s", line.data);
    header->depth = field->layout.depth;
    header->maxval = UINT8_MAX;
    buffer_free(&line);
}
