/*
 * EVP_DecodeUpdate gathers 64 digits one at a time, then decodes them as EVP_DecodeBlock does.
 * The gathering is three quarters of its time, so plain text goes to EVP_DecodeBlock directly.
 */
#include "bio/base64/base64_blocks.h"

#include <stdint.h>
#include <string.h>

#define GROUP 64
#define EACH_BYTE 0x0101010101010101U

/* Copies `text` without its spaces, tabs and line ends. Returns the length. */
static int copy_without_spaces(unsigned char *out, const unsigned char *text, int size)
{
    const unsigned char *end = text + size;
    unsigned char *next = out;

    while (text < end) {
        /* Eight at a time, up to the first byte that is a space or a control. */
        for (uint64_t word; end - text >= 8; text += 8, next += 8) {
            memcpy(&word, text, 8);
            memcpy(next, &word, 8);
            uint64_t low = (word - EACH_BYTE * (' ' + 1)) & ~word & EACH_BYTE * 0x80;

            if (low != 0) {
                text += __builtin_ctzll(low) / 8;
                next += __builtin_ctzll(low) / 8;
                break;
            }
        }
        if (text == end)
            break;
        if (*text != ' ' && *text != '\n' && *text != '\r' && *text != '\t')
            *next++ = *text;
        text++;
    }
    return (int)(next - out);
}

int decode_in_blocks(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *text,
                     int size)
{
    unsigned char digits[LONGEST_TEXT];
    int count = 0, head_size, tail_size = 0;

    /* EVP_DecodeBlock would read padding as zeros. */
    if (size <= LONGEST_TEXT && memchr(text, '=', (size_t)size) == NULL)
        count = copy_without_spaces(digits, text, size);
    /* The digits that complete a group begun earlier, then whole groups, then the rest. */
    int begun = EVP_ENCODE_CTX_num(context), head = begun == 0 ? 0 : GROUP - begun;
    int body = (count - head) / GROUP * GROUP, tail = count - head - body, result = 1;
    unsigned char *body_out = begun == 0 ? out : out + GROUP / 4 * 3;

    /* A "-" ends the text: nothing after it may be decoded. */
    if (body > 0 && memchr(digits, '-', (size_t)head) == NULL &&
        EVP_DecodeBlock(body_out, digits + head, body) == body / 4 * 3) {
        if (head > 0)
            result = EVP_DecodeUpdate(context, out, &head_size, digits, head);
        if (tail > 0 && result > 0)
            result =
                EVP_DecodeUpdate(context, body_out + body / 4 * 3, &tail_size, digits + head + body, tail);
        *out_size = (int)(body_out - out) + body / 4 * 3 + tail_size;
    } else {
        result = EVP_DecodeUpdate(context, out, out_size, text, size);
    }
    /* The stack is linear memory too, and the text may be a secret. */
    OPENSSL_cleanse(digits, sizeof(digits));
    return result;
}
