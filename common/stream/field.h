/* What the TUPLTYPE line of a field says; mbfield(5) is the specification. */
#pragma once

#include "common/base/fault.h"
#include "common/stream/header.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "fields are little-endian, and are copied to and from memory as they are"
#endif

enum channel_kind {
    CHANNEL_MU,
    CHANNEL_ITER,
    CHANNEL_ANGLE,
    CHANNEL_DISTANCE,
    CHANNEL_NORMAL,
    CHANNEL_STRIPE,
    CHANNEL_TRAP,
    CHANNEL_PERIOD,
    CHANNEL_MULTIPLIER,
    CHANNEL_OTHER
};
enum channel_type { TYPE_F32, TYPE_F64, TYPE_U32, TYPE_AUTOMATIC };
enum { MAX_CHANNELS = 42, SURVEY_SIZE = 8 };

extern const char *const channel_names[CHANNEL_OTHER];
extern const char *const type_names[TYPE_AUTOMATIC];

/* The share of the escaped samples that lies below each number of the survey. */
extern const double survey_ranks[SURVEY_SIZE];

struct channel {
    char name[64];
    enum channel_kind kind;
    enum channel_type type;
    uint32_t offset; /* in the tuple, in bytes */
};

struct layout {
    struct channel channel[MAX_CHANNELS];
    uint32_t count;
    uint32_t depth; /* bytes in a tuple */
};

struct field {
    struct layout layout;
    uint64_t limit; /* 0 if the field does not say */
    uint32_t samples;
    double bailout;
    double power; /* of the formula; for a hybrid, the geometric mean */
    bool surveyed;
    double survey[SURVEY_SIZE];
};

/* True for the channels that hold whole numbers. */
bool channel_is_whole(enum channel_kind kind);

uint32_t type_size(enum channel_type type);

/* Adds the channel in `length` bytes of "name:type". A type left out is TYPE_AUTOMATIC. */
bool layout_add(struct layout *layout, const char *text, size_t length, struct fault *fault);

/* Reads a list such as "mu:f64,iter", or "all". */
bool layout_parse(struct layout *layout, const char *list, struct fault *fault);

/* Chooses the automatic types for this limit, and sets the offsets and the depth. */
void layout_settle(struct layout *layout, uint64_t limit);

/* Returns the channel of that name, or NULL. */
const struct channel *layout_find(const struct layout *layout, const char *name);

/* The same, but a missing channel is a fault that says how to get it. */
const struct channel *layout_require(const struct layout *layout, const char *name,
                                     struct fault *fault);

/* Reads one channel of `count` tuples. */
void channel_read(const struct channel *channel, const unsigned char *tuples, size_t depth,
                  size_t count, double *values);

/* A survey as text is its numbers with commas between. Parsing cuts the list up. */
bool survey_parse(double survey[SURVEY_SIZE], char *list, struct fault *fault);

/* Below no places, it writes three significant digits, with which any tuple type fits. */
void survey_format(struct buffer *line, const double survey[SURVEY_SIZE], int places);

bool header_is_field(const struct header *header);
bool field_parse(struct field *field, const struct header *header, struct fault *fault);

/* Sets the depth, the maxval and the tuple type of a header. */
void field_describe(const struct field *field, struct header *header);
