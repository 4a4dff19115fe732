/*
 * The printf that a_time.c is compiled against. OpenSSL's general one takes half the time of a
 * print. This knows only %d (with a width, zero-padded or not), %s and %.*s, and is inlined so
 * that the compiler reads each format once and for all.
 */
#pragma once

#include <openssl/bio.h>
#include <stdint.h>

/* The longest ASN.1 text taken, and room for the most that it prints. */
#define TIME_TEXT_MAX 256
#define TIME_PRINTED_MAX 288

#define FORMAT_MAX 40
#define FORMAT_ARGUMENTS 8
/* Strings stop at TIME_PRINTED_MAX. Beyond it there is room for the rest of any format, unchecked. */
#define FORMAT_ROOM (TIME_PRINTED_MAX + 1 + FORMAT_MAX + FORMAT_ARGUMENTS * 10)

/* A variadic function can't be inlined, so the arguments become an array. */
#define FIRST_EIGHT(a, b, c, d, e, f, g, h, ...)                                                             \
    {(intptr_t)(a), (intptr_t)(b), (intptr_t)(c), (intptr_t)(d),                                             \
     (intptr_t)(e), (intptr_t)(f), (intptr_t)(g), (intptr_t)(h)}
#define AS_ARRAY(...) ((const intptr_t[])FIRST_EIGHT(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0, 0))

#define time_printf(bio, format, ...) format_to_bio(bio, format, AS_ARRAY(__VA_ARGS__))
#define time_snprintf(out, size, format, ...) format_to_array(out, size, format, AS_ARRAY(__VA_ARGS__))

#define INLINED static inline __attribute__((always_inline))

/* "00" to "99". */
extern const char digit_pairs[];

char *put_any_number(char *out, int value, int width, char padding);
char *put_string(char *out, const char *end, const char *text, int limit);
int copy_formatted(char *out, size_t size, const char *text, int length);

INLINED char *put_number(char *out, int value, int width, char padding)
{
    if (width != 2 || (unsigned)value > 99)
        return put_any_number(out, value, width, padding);
    __builtin_memcpy(out, digit_pairs + 2 * value, 2);
    if (padding != '0' && value < 10)
        *out = padding;
    return out + 2;
}

/* `start` holds FORMAT_ROOM bytes. Returns the length, or -1 if that is over TIME_PRINTED_MAX. */
INLINED int format_into(char *start, const char *format, const intptr_t *arguments)
{
    char *out = start, padding = ' ';
    int converting = 0, width = 0, limit = TIME_PRINTED_MAX + 1, taken = 0;

#pragma clang loop unroll(full)
    for (int i = 0; i < FORMAT_MAX; i++) {
        char c = format[i];

        if (!converting) {
            if (c == '\0')
                return out - start > TIME_PRINTED_MAX ? -1 : (int)(out - start);
            if (c != '%')
                *out++ = c;
            converting = c == '%';
            padding = ' ', width = 0, limit = TIME_PRINTED_MAX + 1;
        } else if (c == '0' && width == 0) {
            padding = c;
        } else if (c >= '1' && c <= '9' && width == 0) {
            width = c - '0';
        } else if (c == '.' && format[i + 1] == '*' && format[i + 2] == 's') {
            continue;
        } else if (c == '*' && format[i - 1] == '.' && taken < FORMAT_ARGUMENTS) {
            limit = (int)arguments[taken++];
        } else if (c == 'd' && taken < FORMAT_ARGUMENTS) {
            out = put_number(out, (int)arguments[taken++], width, padding);
            converting = 0;
        } else if (c == 's' && width == 0 && taken < FORMAT_ARGUMENTS) {
            out = put_string(out, start + TIME_PRINTED_MAX + 1, (const char *)arguments[taken++], limit);
            converting = 0;
        } else {
            break;
        }
    }
    /* A new OpenSSL release asks for something that this lacks: never print a guess. */
    __builtin_trap();
}

INLINED int format_to_bio(BIO *bio, const char *format, const intptr_t *arguments)
{
    char text[FORMAT_ROOM];
    int length = format_into(text, format, arguments);

    return length < 0 ? -1 : BIO_write(bio, text, length);
}

INLINED int format_to_array(char *out, size_t size, const char *format, const intptr_t *arguments)
{
    char text[FORMAT_ROOM];

    return copy_formatted(out, size, text, format_into(text, format, arguments));
}
