/* The parts of time_format.h that don't depend on the format. */
#include "time/time_format.h"

#include <string.h>

#define TENS(digit)                                                                                          \
    digit "0" digit "1" digit "2" digit "3" digit "4" digit "5" digit "6" digit "7" digit "8" digit "9"

const char digit_pairs[] =
    TENS("0") TENS("1") TENS("2") TENS("3") TENS("4") TENS("5") TENS("6") TENS("7") TENS("8") TENS("9");

__attribute__((noinline)) char *put_any_number(char *out, int value, int width, char padding)
{
    int digits = 1;

    if (value >= 1000 && value <= 9999 && width <= 4) {
        memcpy(out, digit_pairs + 2 * (value / 100), 2);
        memcpy(out + 2, digit_pairs + 2 * (value % 100), 2);
        return out + 4;
    }
    /* No field of a valid time is negative. */
    if (value < 0)
        __builtin_trap();
    for (int rest = value; rest > 9; rest /= 10)
        digits++;
    for (; width > digits; width--)
        *out++ = padding;
    for (int i = digits; i-- > 0; value /= 10)
        out[i] = (char)('0' + value % 10);
    return out + digits;
}

char *put_string(char *out, const char *end, const char *text, int limit)
{
    for (; limit > 0 && out < end && *text != '\0'; limit--)
        *out++ = *text++;
    return out;
}

int copy_formatted(char *out, size_t size, const char *text, int length)
{
    if (length < 0 || (size_t)length >= size)
        return -1;
    memcpy(out, text, (size_t)length);
    out[length] = '\0';
    return length;
}
