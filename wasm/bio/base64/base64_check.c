/* Finds the flaws in base64 text that OpenSSL's decoder passes over in silence. */
#include "bio/base64/base64_check.h"

#include <limits.h>

/* Chosen so that one sum over a block both counts its digits and shows anything unusual. */
enum { SPACE = 0, DIGIT = 1, UNUSUAL = 128 };
#define BLOCK 64

static unsigned char classes[256];

static void fill_classes(void)
{
    for (int c = 0; c < 256; c++) {
        int digit = (c >= '/' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '+';

        classes[c] = digit ? DIGIT : c == ' ' || c == '\t' || c == '\r' || c == '\n' ? SPACE : UNUSUAL;
    }
}

static enum reason check_character(struct base64_check *check, unsigned char c)
{
    if (classes[c] == SPACE)
        return 0;
    if (classes[c] == UNUSUAL && c != '=')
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
    int sound = 0;

    if (classes[0] != UNUSUAL)
        fill_classes();
    for (; !check->padded && sound + BLOCK <= size; sound += BLOCK) {
        int sum = 0;

#pragma clang loop unroll_count(8)
        for (int i = 0; i < BLOCK; i++)
            sum += classes[text[sound + i]];
        if (sum >= UNUSUAL)
            break;
        check->digits += (unsigned)sum;
        check->group = (check->group + sum) % 4;
    }
    while (sound < size && (check->flaw = check_character(check, text[sound])) == 0)
        sound++;
    check->offset = check->offset > INT_MAX - sound ? INT_MAX : check->offset + sound;
    return sound;
}
