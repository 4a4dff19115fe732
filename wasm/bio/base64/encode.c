/* Whole lines are encoded here. OpenSSL gets what is left at either end, and so keeps the state and the
 * padding. */
#include "bio/base64/encode.h"

#include "bio/base64/vectors.h"

#define LINE_DATA 48
#define LINE_TEXT 64

/* Each group holds three bytes a, b and c in the order b, a, c, b, which keeps each digit's six bits
 * together. */
static bytes to_digits(bytes spread)
{
    groups group = (groups)spread;
    bytes values = (bytes)((group >> 10 & 0x3f) | (group << 4 & 0x3f00) | (group >> 6 & 0x3f0000) |
                           (group << 8 & 0x3f000000));
    signed_bytes value = (signed_bytes)values;

    /* From "A", on to "a", back to "0", and then to "+" and to "/". */
    return values + 'A' + ((bytes)(value > 25) & 6) - ((bytes)(value > 51) & 75) -
           ((bytes)(value > 61) & 15) + ((bytes)(value > 62) & 3);
}

#define SPREAD_GROUP(at) (at) + 1, (at), (at) + 2, (at) + 1
#define SPREAD(vector, at)                                                                                   \
    __builtin_shufflevector(vector, vector, SPREAD_GROUP(at), SPREAD_GROUP((at) + 3),                        \
                            SPREAD_GROUP((at) + 6), SPREAD_GROUP((at) + 9))

static void encode_line(unsigned char *out, const unsigned char *data)
{
    /* A load takes 16 bytes for the 12 that are used, so the last one starts early, to end with the line. */
    bytes a = load(data), b = load(data + 12), c = load(data + 24), d = load(data + 32);
    bytes text[] = {to_digits(SPREAD(a, 0)), to_digits(SPREAD(b, 0)), to_digits(SPREAD(c, 0)),
                    to_digits(SPREAD(d, 4))};

    for (size_t i = 0; i < LINE_TEXT / LANES; i++)
        memcpy(out + i * LANES, &text[i], LANES);
}

int encode_in_lines(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *data,
                    int size)
{
    int begun = EVP_ENCODE_CTX_num(context), done = begun == 0 ? 0 : LINE_DATA - begun, nothing;

    if (size < done + LINE_DATA)
        return EVP_EncodeUpdate(context, out, out_size, data, size);
    /* With no bytes, each of these calls does nothing but set the size to 0. */
    EVP_EncodeUpdate(context, out, out_size, data, done);
    unsigned char *next = out + *out_size;

    for (; size - done >= LINE_DATA; done += LINE_DATA, next += LINE_TEXT + 1) {
        encode_line(next, data + done);
        next[LINE_TEXT] = '\n';
    }
    *next = '\0';
    *out_size = (int)(next - out);
    EVP_EncodeUpdate(context, next, &nothing, data + done, size - done);
    return 1;
}

int encode_in_one_line(unsigned char *out, const unsigned char *data, int size)
{
    int done = 0, length = 0;

    for (; size - done >= LINE_DATA; done += LINE_DATA, length += LINE_TEXT)
        encode_line(out + length, data + done);
    return length + EVP_EncodeBlock(out + length, data + done, size - done);
}
