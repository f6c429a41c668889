/* The record is put into the words of a .par entry, and read as one. */
#include "cmd/mbimport/picture/fractint_info.h"

#include "cmd/mbimport/format/fractint.h"
#include "common/base/limits.h"
#include "common/math/precise.h"
#include "common/text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Where things are in the record, which is packed and little-endian. */
enum {
    AT_OLD_LIMIT = 8,
    AT_TYPE = 10,
    AT_CORNERS = 12,
    AT_PARAMS = 44,
    AT_WIDTH = 70,
    AT_HEIGHT = 72,
    AT_VERSION = 76,
    AT_OLD_MORE_PARAMS = 78,
    AT_POTENTIAL = 86,
    AT_INVERT = 108,
    AT_THIRD_CORNER = 184,
    AT_PASSES = 200,
    AT_USE_START = 201,
    AT_OLD_BAILOUT = 212,
    AT_START = 224,
    AT_3D = 252,
    AT_MORE_PARAMS = 270,
    AT_BAILOUT = 402,
    AT_BAILOUT_TEST = 406,
    AT_LIMIT = 408,
    RECORD_SIZE = 412,
};

/* The versions of the record that brought each. */
enum { SINCE_THIRD_CORNER = 4, SINCE_3D = 5, SINCE_MORE_PARAMS = 7, SINCE_LIMIT = 10 };

/* Most types have two numbers, for integer and floating-point arithmetic. */
static const char *const type_names[] = {
    [0] = "mandel",         [1] = "julia",      [4] = "mandel",     [6] = "julia",
    [24] = "mandel4",       [25] = "julia4",    [51] = "manzpower", [52] = "julzpower",
    [53] = "manzpower",     [54] = "julzpower", [155] = "mandel4",  [156] = "julia4",
    [174] = "burning-ship",
};

#define FIELD(type, record, at) (*(type *)memcpy(&(type){0}, (record) + (at), sizeof(type)))

static void add_doubles(struct buffer *words, const char *at, size_t count)
{
    for (size_t i = 0; i < count; i++)
        buffer_format(words, "%s/", number_shortest(FIELD(double, at, i * sizeof(double))).text);
}

/* The block has 22 numbers, the corners first. Each is a signed mantissa whose top two bytes are
 * whole, and then a power of 256 in two bytes. */
static bool add_deep_corners(struct buffer *words, const struct buffer *deep)
{
    enum { NUMBERS = 22, CORNERS = 6 };
    const size_t size = deep->length / NUMBERS, bytes = size - 2;
    if (size < 6 || deep->length % NUMBERS)
        return false;
    for (const char *at = deep->data; at < deep->data + CORNERS * size; at += size) {
        mpz_t whole;
        mpfr_t value;
        mpz_init(whole);
        mpfr_init2(value, (mpfr_prec_t)bytes * 8);
        mpz_import(whole, bytes, -1, 1, 0, 0, at);
        mpfr_set_z_2exp(value, whole, -8 * (mpfr_exp_t)bytes, MPFR_RNDN);
        mpfr_sub_ui(value, value, (unsigned char)at[bytes - 1] >> 7, MPFR_RNDN);
        mpfr_mul_2si(value, value, 8L * (2 + FIELD(int16_t, at, bytes)), MPFR_RNDN);
        char *text = precise_text(value, (long)((double)bytes * log10(256)));
        buffer_format(words, "%s/", text);
        free(text);
        mpfr_clear(value);
        mpz_clear(whole);
    }
    return true;
}

static void add_escape(struct buffer *words, const char *record, int version)
{
    static const char *const tests[] = {"mod", "real", "imag", "or", "and", "manh", "manr"};
    const int32_t bailout = version >= SINCE_LIMIT          ? FIELD(int32_t, record, AT_BAILOUT)
                            : version >= SINCE_THIRD_CORNER ? FIELD(int16_t, record, AT_OLD_BAILOUT)
                                                            : 0;
    if (bailout > 0)
        buffer_format(words, " bailout=%d potential=%g/0/%.9g", bailout,
                      FIELD(float, record, AT_POTENTIAL),
                      FIELD(float, record, AT_POTENTIAL + 2 * sizeof(float)));
    const unsigned test = version >= SINCE_LIMIT ? FIELD(uint16_t, record, AT_BAILOUT_TEST) : 0;
    buffer_format(words, " bailoutest=%s", test < LENGTH(tests) ? tests[test] : "unknown");
}

static bool add_words(struct buffer *words, const char *record, const struct buffer *deep,
                      struct fault *fault)
{
    const unsigned type = FIELD(uint16_t, record, AT_TYPE);
    const int version = FIELD(int16_t, record, AT_VERSION);
    if (type >= LENGTH(type_names) || !type_names[type])
        return FAIL(fault, "type number %u: we do not draw that formula", type);
    buffer_format(words, "type=%s maxiter=%d invert=%g corners=", type_names[type],
                  version >= SINCE_LIMIT ? FIELD(int32_t, record, AT_LIMIT)
                                         : FIELD(int16_t, record, AT_OLD_LIMIT),
                  version ? FIELD(float, record, AT_INVERT) : 0);
    if (!deep->length) {
        add_doubles(words, record + AT_CORNERS, 4);
        add_doubles(words, record + AT_THIRD_CORNER, version >= SINCE_THIRD_CORNER ? 2 : 0);
    } else if (!add_deep_corners(words, deep)) {
        return FAIL(fault, "its deep corners are damaged");
    }
    words->length--;

    buffer_add_text(words, " params=");
    add_doubles(words, record + AT_PARAMS, 2);
    if (version >= SINCE_MORE_PARAMS)
        add_doubles(words, record + AT_MORE_PARAMS, 2);
    else
        buffer_format(words, "%g/%g", FIELD(float, record, AT_OLD_MORE_PARAMS),
                      FIELD(float, record, AT_OLD_MORE_PARAMS + sizeof(float)));
    if (version >= SINCE_THIRD_CORNER && record[AT_USE_START] == 1) {
        buffer_add_text(words, " initorbit=");
        add_doubles(words, record + AT_START, 2);
    }
    if (version >= SINCE_THIRD_CORNER && record[AT_PASSES] == 'o')
        buffer_add_text(words, " passes=o");
    if (version >= SINCE_3D && FIELD(int16_t, record, AT_3D))
        buffer_add_text(words, " 3d=yes");
    add_escape(words, record, version);
    return true;
}

bool fractint_info_location(const struct buffer *info, const struct buffer *deep,
                            struct location *location, struct fault *fault)
{
    char record[RECORD_SIZE] = "";
    memcpy(record, info->data, MIN(info->length, sizeof record));
    if (info->length < AT_VERSION || strncmp(record, "Fractal", sizeof "Fractal") != 0)
        return FAIL(fault, "it is damaged");
    location->view.width = FIELD(uint16_t, record, AT_WIDTH);
    location->view.height = location->view.width ? FIELD(uint16_t, record, AT_HEIGHT) : 0;

    struct buffer words = {0};
    const bool valid =
        add_words(&words, record, deep, fault) && fractint_location(words.data, location, fault);
    buffer_free(&words);
    return valid;
}
