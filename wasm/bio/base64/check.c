/* Finds the flaws in base64 text that OpenSSL's decoder passes over in silence. */
#include "bio/base64/check.h"

#include <limits.h>

#include "bio/base64/vectors.h"

#define BLOCK 64
#define EACH_BYTE 0x0101010101010101U

/* How many digits a block has, or -1 if it holds anything but digits and spaces. */
static int count_digits(const unsigned char *block)
{
    bytes counts = {0}, others = {0};

    for (int at = 0; at < BLOCK; at += LANES) {
        bytes text = load(block + at), digits = are_digits(text);

        /* A lane of a mask is -1. */
        counts -= digits;
        others |= ~(digits | are_spaces(text));
    }
    /* The product's highest byte is the sum of all eight. */
    return is_any(others) ? -1 : (int)((((halves)counts)[0] + ((halves)counts)[1]) * EACH_BYTE >> 56);
}

static enum reason check_character(struct base64_check *check, unsigned char c)
{
    if (is_space(c))
        return 0;
    if (!are_digits((bytes){c})[0] && c != '=')
        return REASON_BASE64_CHARACTER;
    if (check->padded && (c != '=' || check->group == 0))
        return REASON_BASE64_AFTER_END;
    if (c == '=' && check->group < 2)
        return REASON_BASE64_CHARACTER;
    check->padded = c == '=';
    check->digits += !check->padded;
    check->group = (check->group + 1) % 4;
    return 0;
}

int base64_check(struct base64_check *check, const unsigned char *text, int size)
{
    int sound = 0, digits = 0;

    for (int more; !check->padded && size - sound >= BLOCK && (more = count_digits(text + sound)) >= 0;
         sound += BLOCK)
        digits += more;
    check->digits += (unsigned)digits;
    check->group = (check->group + digits % 4) % 4;
    while (sound < size && (check->flaw = check_character(check, text[sound])) == 0)
        sound++;
    check->offset = check->offset > INT_MAX - sound ? INT_MAX : check->offset + sound;
    return sound;
}
