/*
 * EVP_DecodeUpdate gathers 64 digits one at a time, and then decodes them. Here whole blocks of 64 are
 * decoded. OpenSSL gets what is left at either end, and so keeps the state, the padding and the errors.
 */
#include "bio/base64/decode.h"

#include "bio/base64/vectors.h"

#define BLOCK 64

/* Drops spaces for as long as the text has only those and digits, and copies the rest as it is. Returns the
 * size. */
static int gather(unsigned char *out, int *digits, const unsigned char *text, int size)
{
    int count = 0, at = 0;

    while (size - at >= LANES) {
        bytes vector = load(text + at), others = ~are_digits(vector);

        memcpy(out + count, &vector, LANES);
        if (!is_any(others)) {
            count += LANES, at += LANES;
            continue;
        }
        int run = first_lane(others);

        count += run, at += run;
        if (!is_space(text[at]))
            break;
        at++;
    }
    *digits = count;
    memcpy(out + count, text + at, (size_t)(size - at));
    return count + size - at;
}

/* Sixteen digits give twelve bytes. */
static void decode_digits(unsigned char *out, bytes text)
{
    signed_bytes digit = (signed_bytes)text;
    /* From "+", on to "/", to "0", to "A" and to "a". */
    bytes values = text + 19 - ((bytes)(digit > '+') & 3) - ((bytes)(digit > '/') & 12) -
                   ((bytes)(digit > '9') & 69) - ((bytes)(digit > 'Z') & 6);
    pairs pair = ((pairs)values << 8 >> 2) | (pairs)values >> 8;
    bytes group = (bytes)((groups)pair << 16 >> 4 | (groups)pair >> 16);
    bytes packed = __builtin_shufflevector(group, group, 2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0);

    memcpy(out, &packed, 12);
}

/* `text` begins with that many digits, which complete the block that was begun and fill another at least. */
static int decode_gathered(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size,
                           const unsigned char *text, int size, int digits)
{
    /* OpenSSL decodes all that it holds once that makes whole groups of four. */
    int begun = EVP_ENCODE_CTX_num(context), done = begun == 0 ? 0 : LANES - begun % LANES;
    int length = 0, rest_size = 0, result = 1;

    *out_size = 0;
    if (done > 0 && EVP_DecodeUpdate(context, out, &length, text, done) < 0)
        return -1;
    for (int end = digits - (begun + digits) % BLOCK; done < end; done += LANES, length += 12)
        decode_digits(out + length, load(text + done));
    if (done < size)
        result = EVP_DecodeUpdate(context, out + length, &rest_size, text + done, size - done);
    *out_size = length + rest_size;
    return result;
}

int decode_in_blocks(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *text,
                     int size)
{
    unsigned char gathered[LONGEST_TEXT];
    int digits = 0, gathered_size = size <= LONGEST_TEXT ? gather(gathered, &digits, text, size) : 0;
    int result = digits < 2 * BLOCK
                     ? EVP_DecodeUpdate(context, out, out_size, text, size)
                     : decode_gathered(context, out, out_size, gathered, gathered_size, digits);

    /* The stack is linear memory too, and the text may be a secret. */
    OPENSSL_cleanse(gathered, sizeof(gathered));
    return result;
}

int find_end_of_digits(const unsigned char *text, int size)
{
    int at = 0;

    while (size - at >= LANES && !is_any((bytes)((load(text + at) == '=') | (load(text + at) == '-'))))
        at += LANES;
    while (at < size && text[at] != '=' && text[at] != '-')
        at++;
    return at;
}
