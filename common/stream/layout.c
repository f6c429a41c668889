/* The channels of a field: their names, types and places in a tuple. */
#include "common/base/buffer.h"
#include "common/base/limits.h"
#include "common/stream/field.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Above this, a float has fewer than 128 steps in one iteration, and bands would show. */
enum { MAX_LIMIT_FOR_F32 = 65536 };

const char *const channel_names[] = {"mu",     "iter", "angle",  "distance",  "normal",
                                     "stripe", "trap", "period", "multiplier"};
const char *const type_names[] = {"f32", "f64", "u32"};

bool channel_is_whole(enum channel_kind kind)
{
    return kind == CHANNEL_ITER || kind == CHANNEL_PERIOD;
}

uint32_t type_size(enum channel_type type)
{
    return type == TYPE_F64 ? 8 : 4;
}

/* Returns `count` if the name is not there. */
static unsigned position_of(const char *const *names, unsigned count, const char *name,
                            size_t length)
{
    unsigned i = 0;
    while (i < count && (strlen(names[i]) != length || strncasecmp(names[i], name, length) != 0))
        i++;
    return i;
}

bool layout_add(struct layout *layout, const char *text, size_t length, struct fault *fault)
{
    const size_t name_length = MIN(strcspn(text, ":"), length);
    if (layout->count == MAX_CHANNELS)
        return FAIL(fault, "over %d channels, the limit", MAX_CHANNELS);
    struct channel *channel = &layout->channel[layout->count];
    *channel = (struct channel){.type = TYPE_AUTOMATIC};

    bool plain = name_length > 0 && name_length < sizeof channel->name;
    for (size_t i = 0; i < name_length; i++)
        plain = plain && (isalnum((unsigned char)text[i]) || strchr("_-.", text[i]));
    if (!plain)
        return FAIL(fault, "'%.*s' is not a channel's name", (int)MIN(length, 40), text);
    channel->kind = position_of(channel_names, CHANNEL_OTHER, text, name_length);
    memcpy(channel->name, channel->kind == CHANNEL_OTHER ? text : channel_names[channel->kind],
           name_length);

    if (name_length < length) {
        channel->type = position_of(type_names, TYPE_AUTOMATIC, text + name_length + 1,
                                    length - name_length - 1);
        if (channel->type == TYPE_AUTOMATIC)
            return FAIL(fault, "the type in '%.*s' is not f32, f64 or u32", (int)MIN(length, 80),
                        text);
    }
    if (layout_find(layout, channel->name))
        return FAIL(fault, "the channel %s is named twice", channel->name);
    layout->count++;
    return true;
}

bool layout_parse(struct layout *layout, const char *list, struct fault *fault)
{
    layout->count = 0;
    if (!strcasecmp(list, "all")) {
        for (size_t i = 0; i < CHANNEL_OTHER; i++)
            layout_add(layout, channel_names[i], strlen(channel_names[i]), fault);
        return true;
    }
    for (const char *at = list;; at++) {
        const size_t length = strcspn(at, ",");
        if (!layout_add(layout, at, length, fault))
            return false;
        at += length;
        if (!*at)
            return true;
    }
}

void layout_settle(struct layout *layout, uint64_t limit)
{
    layout->depth = 0;
    for (uint32_t i = 0; i < layout->count; i++) {
        struct channel *channel = &layout->channel[i];
        if (channel->type == TYPE_AUTOMATIC && channel_is_whole(channel->kind))
            channel->type = limit > MAX_U32_ITERATIONS ? TYPE_F64 : TYPE_U32;
        else if (channel->type == TYPE_AUTOMATIC)
            channel->type =
                channel->kind == CHANNEL_MU && limit > MAX_LIMIT_FOR_F32 ? TYPE_F64 : TYPE_F32;
        channel->offset = layout->depth;
        layout->depth += type_size(channel->type);
    }
}

const struct channel *layout_find(const struct layout *layout, const char *name)
{
    for (uint32_t i = 0; i < layout->count; i++)
        if (!strcmp(layout->channel[i].name, name))
            return &layout->channel[i];
    return NULL;
}

const struct channel *layout_require(const struct layout *layout, const char *name,
                                     struct fault *fault)
{
    const struct channel *channel = layout_find(layout, name);
    if (channel)
        return channel;
    if (position_of(channel_names, CHANNEL_OTHER, name, strlen(name)) == CHANNEL_OTHER) {
        fault_set(fault, "the field has no channel %s", name);
        return NULL;
    }
    struct buffer list = {0};
    for (uint32_t i = 0; i < layout->count; i++)
        if (layout->channel[i].kind != CHANNEL_OTHER)
            buffer_format(&list, "%s,", layout->channel[i].name);
    buffer_add_text(&list, name);
    fault_set(fault, "the field has no %s channel; add it with mbcompute --channels %s", name,
              list.data);
    buffer_free(&list);
    return NULL;
}

void channel_read(const struct channel *channel, const unsigned char *tuples, size_t depth,
                  size_t count, double *values)
{
    const unsigned char *at = tuples + channel->offset;
    if (channel->type == TYPE_F64) {
        for (size_t i = 0; i < count; i++)
            memcpy(&values[i], at + i * depth, sizeof *values);
    } else if (channel->type == TYPE_F32) {
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            float value;
            memcpy(&value, at + i * depth, sizeof value);
            values[i] = value;
        }
    } else {
        for (size_t i = 0; i < count; i++) {
            uint32_t value;
            memcpy(&value, at + i * depth, sizeof value);
            values[i] = value;
        }
    }
}
