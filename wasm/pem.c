/* Decodes the base64 of a PEM block with EVP_DecodeBlock, which takes no white space inside its text. */
#include <openssl/evp.h>

#include "exports.h"
#include "x509.h"

#define USUAL_LINE 64

static int is_space(unsigned char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* The wrapper has cut the padding off: EVP_DecodeBlock would read "=" anywhere as a zero. */
int EXPORT(pem_decode)(unsigned char *text, int size, unsigned char *out)
{
    unsigned char *end = text + size;
    int decoded = 0, left = 0;

    /* Lines of the usual width are decoded where they lie. */
    for (;; text += USUAL_LINE, decoded += USUAL_LINE / 4 * 3) {
        while (text < end && is_space(*text))
            text++;
        if (end - text < USUAL_LINE || EVP_DecodeBlock(out + decoded, text, USUAL_LINE) != USUAL_LINE / 4 * 3)
            break;
    }
    for (unsigned char *c = text; c < end; c++) {
        if (!is_space(*c))
            text[left++] = *c;
    }
    int whole = left / 4 * 4;
    unsigned char last[4] = {'A', 'A', 'A', 'A'};

    for (int i = whole; i < left; i++)
        last[i - whole] = text[i];
    if (EVP_DecodeBlock(out + decoded, text, whole) != whole / 4 * 3 ||
        EVP_DecodeBlock(out + decoded + whole / 4 * 3, last, 4) != 3)
        return -1;
    return decoded + left / 4 * 3 + left % 4 * 3 / 4;
}
