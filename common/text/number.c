#include "common/text/number.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/base/limits.h"

#include <ctype.h>
#include <gmp.h>
#include <stdio.h>
#include <string.h>

/* The value is 0.DIGITS times ten to the exponent, with no zero at either end of DIGITS. */
struct decimal {
    bool negative;
    struct buffer digits;
    long exponent;
};

/* Returns the length of the sign at `text`, or 0. Word processors set a minus as U+2212 or 2013. */
static size_t sign_length(const char *text)
{
    if (*text == '-' || *text == '+')
        return 1;
    return !strncmp(text, "\xe2\x88\x92", 3) || !strncmp(text, "\xe2\x80\x93", 3) ? 3 : 0;
}

static bool take_minus(const char **text)
{
    const size_t length = sign_length(*text);
    const bool minus = length && **text != '+';
    *text += length;
    return minus;
}

size_t times_sign_length(const char *text)
{
    if (*text && strchr("xX*", *text))
        return 1;
    return !strncmp(text, "\xc3\x97", 2) ? 2 : 0;
}

static void drop_trailing_zeros(struct decimal *number)
{
    while (number->digits.length && number->digits.data[number->digits.length - 1] == '0')
        number->digits.data[--number->digits.length] = '\0';
}

/* Returns how many digits there were. */
static size_t take_mantissa(const char **text, struct decimal *number)
{
    bool fraction = false;
    size_t count = 0;
    for (; isdigit((unsigned char)**text) || (**text == '.' && !fraction); ++*text) {
        if (**text == '.') {
            fraction = true;
            continue;
        }
        count++;
        if (**text != '0' || number->digits.length) {
            buffer_add_byte(&number->digits, **text);
            number->exponent += !fraction;
        } else {
            number->exponent -= fraction;
        }
    }
    drop_trailing_zeros(number);
    return count;
}

/* One that is far past any limit is cut down, so that it cannot overflow. */
static bool take_integer(const char **text, long *value)
{
    const bool minus = take_minus(text);
    const char *start = *text;
    for (*value = 0; isdigit((unsigned char)**text); ++*text)
        *value = MIN(*value * 10 + (**text - '0'), 100L * MAX_DIGITS);
    *value = minus ? -*value : *value;
    return *text > start;
}

static bool take(const char **text, const char *word)
{
    const bool found = !strncasecmp(*text, word, strlen(word));
    *text += found ? strlen(word) : 0;
    return found;
}

/* Takes 10^ or 2^, also written with **, and returns the base; or returns 0. */
static int take_base(const char **text)
{
    if (take(text, "10^") || take(text, "10**"))
        return 10;
    return take(text, "2^") || take(text, "2**") ? 2 : 0;
}

/* Exactly: 2^-n is 5^n / 10^n. */
static void scale_by_power_of_two(struct decimal *number, long power)
{
    mpz_t digits, factor;
    mpz_init_set_str(digits, number->digits.data, 10);
    mpz_init(factor);
    mpz_ui_pow_ui(factor, power < 0 ? 5 : 2, (unsigned long)labs(power));
    mpz_mul(digits, digits, factor);
    const size_t length = strlen(
        mpz_get_str(buffer_reserve(&number->digits, mpz_sizeinbase(digits, 10) + 2), 10, digits));
    number->exponent += (long)(length - number->digits.length) + MIN(power, 0);
    number->digits.length = length;
    drop_trailing_zeros(number);
    mpz_clears(digits, factor, NULL);
}

static bool take_power(const char **text, int base, struct decimal *number)
{
    long power;
    const bool bracketed = take(text, "(");
    if (!take_integer(text, &power) || (bracketed && !take(text, ")")))
        return false;
    if (base == 10)
        number->exponent += power;
    else if (number->digits.length) /* 2^4 is over 10, so these are past the limit still */
        scale_by_power_of_two(number, CLAMP(power, -8L * MAX_DIGITS, 8L * MAX_DIGITS));
    return true;
}

/* Takes what may follow a mantissa: e5, or a power to multiply it by. */
static bool take_scale(const char **text, struct decimal *number)
{
    long power = 0;
    if (times_sign_length(*text)) {
        *text += times_sign_length(*text);
        const int base = take_base(text);
        return base && take_power(text, base, number);
    }
    const bool valid = !take(text, "e") || take_integer(text, &power);
    number->exponent += power;
    return valid;
}

static bool scan(const char *text, struct decimal *number, struct fault *fault)
{
    const char *at = text, *one = "1";
    number->negative = take_minus(&at);
    const int base = take_base(&at);
    const size_t count = take_mantissa(base ? &one : &at, number);
    if (count && *at == ',')
        return FAIL(fault, "'%.40s' has a comma; write a decimal point and no separators", text);
    if (!count || !(base ? take_power(&at, base, number) : take_scale(&at, number)) || *at)
        return FAIL(fault, "'%.40s' is not a number%s", text,
                    strchr(text, '^') ? "; a power must be a whole one of 10 or 2" : "");
    /* Zeros that only place the point are held to the limit through the exponent. */
    if (number->digits.length > MAX_DIGITS)
        return FAIL(fault, "a number has over %d digits, the limit", MAX_DIGITS);
    if (number->digits.length && labs(number->exponent - 1) > MAX_DIGITS)
        return FAIL(fault, "'%.40s' has an exponent past the limit of %d", text, MAX_DIGITS);
    return true;
}

static char *spell(const struct decimal *number)
{
    enum { MOST_LEADING_ZEROS = 4, MOST_TRAILING_ZEROS = 9, SHORT_NUMBER = 24 };
    const char *digits = number->digits.data, *sign = number->negative ? "-" : "";
    const int count = (int)number->digits.length, point = (int)number->exponent;

    if (!count)
        return xstrdup("0");
    if (point - count > MOST_TRAILING_ZEROS ||
        (-point > MOST_LEADING_ZEROS && count <= SHORT_NUMBER))
        return xformat("%s%c%s%se%d", sign, *digits, count > 1 ? "." : "", digits + 1, point - 1);
    if (point <= 0)
        return xformat("%s0.%.*d%s", sign, -point, 0, digits);
    if (point >= count)
        return xformat("%s%s%.*d", sign, digits, point - count, 0);
    return xformat("%s%.*s.%s", sign, point, digits, digits + point);
}

char *number_canonical(const char *text, struct fault *fault)
{
    struct decimal number = {0};
    char *canonical = scan(text, &number, fault) ? spell(&number) : NULL;
    buffer_free(&number.digits);
    return canonical;
}

char *number_positive(const char *text, struct fault *fault)
{
    char *canonical = number_canonical(text, fault);
    if (canonical && (*canonical == '-' || !strcmp(canonical, "0"))) {
        fault_set(fault, "%.40s is not above zero", text);
        replace_text(&canonical, NULL);
    }
    return canonical;
}

char *number_negated(const char *canonical)
{
    if (*canonical == '-')
        return xstrdup(canonical + 1);
    return xformat("%s%s", strcmp(canonical, "0") != 0 ? "-" : "", canonical);
}

bool number_real(const char *text, double min, double max, double *value, struct fault *fault)
{
    char *canonical = number_canonical(text, fault);
    if (!canonical)
        return false;
    const double number = strtod(canonical, NULL);
    free(canonical);
    if (number < min)
        return FAIL(fault, "%.40s is too small; the least is %.15g", text, min);
    if (number > max)
        return FAIL(fault, "%.40s is too large; the limit is %.15g", text, max);
    *value = number;
    return true;
}

bool number_count(const char *text, uint64_t min, uint64_t max, uint64_t *value,
                  struct fault *fault)
{
    struct decimal number = {0};
    const bool valid = scan(text, &number, fault);
    const bool whole = !number.digits.length || number.exponent >= (long)number.digits.length;
    buffer_free(&number.digits);
    if (!valid)
        return false;
    if (!whole)
        return FAIL(fault, "%.40s is not a whole number", text);

    double real;
    if (!number_real(text, (double)min, (double)max, &real, fault))
        return false;
    *value = (uint64_t)real;
    return true;
}

bool number_whole(const char *text, uint32_t min, uint32_t max, uint32_t *value,
                  struct fault *fault)
{
    uint64_t count;
    if (!number_count(text, min, max, &count, fault))
        return false;
    *value = (uint32_t)count;
    return true;
}

/* Rewrites RE+IMi, IMi or RE as RE,IM. */
static char *with_comma(const char *text)
{
    const int length = (int)strlen(text);
    if (strchr(text, ','))
        return xstrdup(text);
    if (!length || !strchr("iIjJ", text[length - 1]))
        return xformat("%s,0", text);

    int cut = length - 1;
    while (cut > 0 && (!sign_length(text + cut) || strchr("eE^*(", text[cut - 1])))
        cut--;
    const bool unit = cut + (int)sign_length(text + cut) == length - 1;
    const int end = length - 1 - (length > 1 && text[length - 2] == '*');
    return xformat("%s%.*s,%.*s%s", cut ? "" : "0", cut, text, end - cut, text + cut,
                   unit ? "1" : "");
}

/* Spaces may stand around a sign or a comma, but they do not join digits. */
static char *without_spaces(const char *text)
{
    struct buffer tight = {0};
    for (const char *at = text; *at; at++)
        if (*at != ' ' || (at > text && isdigit((unsigned char)at[-1]) &&
                           isdigit((unsigned char)at[strspn(at, " ")])))
            buffer_add_byte(&tight, *at);
    return buffer_take(&tight);
}

/* Python prints a complex number in brackets, and people write a pair so. */
static const char *without_brackets(char *text)
{
    const char *closing = *text == '(' ? ")" : *text == '[' ? "]" : NULL;
    if (!closing || strcmp(text + strlen(text) - 1, closing) != 0)
        return text;
    text[strlen(text) - 1] = '\0';
    return text + 1;
}

bool number_complex(const char *text, char **re, char **im, struct fault *fault)
{
    char *tight = without_spaces(text), *pair = with_comma(without_brackets(tight)), *second = pair;
    const char *first = strsep(&second, ",");
    *re = number_canonical(first, fault);
    *im = *re ? number_canonical(second, fault) : NULL;
    free(tight);
    free(pair);
    if (*im)
        return true;
    replace_text(re, NULL);
    return FAIL_WITHIN(fault, "expected RE,IM or RE+IMi");
}

struct number_text number_shortest(double value)
{
    struct number_text number;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value)
            break;
    }
    return number;
}
