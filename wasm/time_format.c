/*
 * The printf that a_time.c is compiled against. OpenSSL's general one takes half the time of a
 * print; this knows only %d (with a width, zero-padded or not), %s and %.*s.
 */
#include "time_format.h"

#include <stdarg.h>
#include <string.h>

/* Room for any one number or literal, so that only strings need a check for each character. */
#define SLACK 16

static char *put_number(char *out, unsigned value, int width, char padding)
{
    int digits = 1;

    for (unsigned rest = value; rest > 9; rest /= 10)
        digits++;
    for (; width > digits; width--)
        *(volatile char *)out++ = padding;
    for (int i = digits; i-- > 0; value /= 10)
        out[i] = (char)('0' + value % 10);
    return out + digits;
}

/* `start` holds TIME_PRINTED_MAX + SLACK bytes. Returns the length, or -1 if it can't be done. */
static int format_into(char *start, const char *format, va_list arguments)
{
    char *out = start, *end = start + TIME_PRINTED_MAX;

    for (; *format != '\0'; format++) {
        if (out >= end)
            return -1;
        if (*format != '%') {
            *out++ = *format;
            continue;
        }
        char padding = *++format == '0' ? *format++ : ' ';
        int width = *format >= '1' && *format <= '9' ? *format++ - '0' : 0;

        if (*format == 'd') {
            int value = va_arg(arguments, int);

            if (value < 0)
                return -1;
            if (width == 2 && value < 100) {
                *out++ = value < 10 ? padding : (char)('0' + value / 10);
                *out++ = (char)('0' + value % 10);
            } else {
                out = put_number(out, (unsigned)value, width, padding);
            }
            continue;
        }
        int limit = TIME_PRINTED_MAX;

        if (format[0] == '.' && format[1] == '*') {
            limit = va_arg(arguments, int);
            format += 2;
        }
        /* A new OpenSSL release asks for a conversion that this lacks: never print a guess. */
        if (*format != 's' || width != 0)
            __builtin_trap();
        for (const char *text = va_arg(arguments, const char *); limit > 0 && *text != '\0'; limit--) {
            if (out >= end)
                return -1;
            *out++ = *text++;
        }
    }
    return (int)(out - start);
}

int time_printf(BIO *bio, const char *format, ...)
{
    char text[TIME_PRINTED_MAX + SLACK];
    va_list arguments;

    va_start(arguments, format);
    int length = format_into(text, format, arguments);

    va_end(arguments);
    return length < 0 ? -1 : BIO_write(bio, text, length);
}

int time_snprintf(char *out, size_t size, const char *format, ...)
{
    char text[TIME_PRINTED_MAX + SLACK];
    va_list arguments;

    va_start(arguments, format);
    int length = format_into(text, format, arguments);

    va_end(arguments);
    if (length < 0 || (size_t)length >= size)
        return -1;
    memcpy(out, text, (size_t)length);
    out[length] = '\0';
    return length;
}
