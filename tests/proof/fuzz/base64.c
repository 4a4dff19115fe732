/* Our loops beside OpenSSL's own. Before the fuzzer's inputs come every length, alignment and byte value. */
#include "bio/base64/check.h"
#include "bio/base64/decode.h"
#include "bio/base64/encode.h"
#include "fuzz.h"

#define ROOM (3 * LONGEST_TEXT)
/* Four blocks, with their line ends. */
#define LONGEST_SWEPT 270

typedef int update(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *in,
                   int size);

struct outcome {
    unsigned char out[ROOM];
    int results[3], sizes[3], held[2];
};

/* Two calls, so that the second starts in any state, and then the final one. */
static void run(struct outcome *outcome, update *step, int is_decoding, const unsigned char *in, int first,
                int size)
{
    EVP_ENCODE_CTX *context = EVP_ENCODE_CTX_new();
    unsigned char out[ROOM];
    int length = 0;

    *outcome = (struct outcome){0};
    (is_decoding ? EVP_DecodeInit : EVP_EncodeInit)(context);
    for (int i = 0; i < 2 && (i == 0 || outcome->results[0] >= 0); i++) {
        outcome->results[i] =
            step(context, out + length, &outcome->sizes[i], in + i * first, i ? size - first : first);
        outcome->held[i] = EVP_ENCODE_CTX_num(context);
        length += outcome->sizes[i];
    }
    if (is_decoding)
        outcome->results[2] = EVP_DecodeFinal(context, out + length, &outcome->sizes[2]);
    else
        EVP_EncodeFinal(context, out + length, &outcome->sizes[2]);
    memcpy(outcome->out, out, (size_t)length + (size_t)outcome->sizes[2]);
    EVP_ENCODE_CTX_free(context);
}

static void compare(update *ours, update *theirs, int is_decoding, const unsigned char *in, int first,
                    int size)
{
    static struct outcome our, their;

    run(&our, ours, is_decoding, in, first, size);
    run(&their, theirs, is_decoding, in, first, size);
    CHECK(memcmp(&our, &their, sizeof(our)) == 0);
}

/* A byte at a time, no vector is used. */
static void compare_checks(const unsigned char *text, int size)
{
    struct base64_check whole = {0}, by_bytes = {0};
    int sound = 0;

    while (sound < size && base64_check(&by_bytes, text + sound, 1) == 1)
        sound++;
    CHECK(base64_check(&whole, text, size) == sound && whole.digits == by_bytes.digits);
    CHECK(whole.group == by_bytes.group && whole.flaw == by_bytes.flaw && whole.padded == by_bytes.padded);
}

static void compare_all(const unsigned char *data, int first, int size, int alignment)
{
    unsigned char *block = exact_block((size_t)size + (size_t)alignment), ours[ROOM], theirs[ROOM];
    unsigned char *in = memcpy(block + alignment, data, (size_t)size);
    int length = EVP_EncodeBlock(theirs, in, size), end = find_end_of_digits(in, size);

    CHECK(encode_in_one_line(ours, in, size) == length && memcmp(ours, theirs, (size_t)length + 1) == 0);
    compare(encode_in_lines, EVP_EncodeUpdate, 0, in, first, size);
    compare(decode_in_blocks, EVP_DecodeUpdate, 1, in, first, size);
    compare_checks(in, size);
    CHECK(!memchr(in, '=', (size_t)end) && !memchr(in, '-', (size_t)end));
    CHECK(end == size || in[end] == '=' || in[end] == '-');
    free(block);
}

static void sweep(int width)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    unsigned char text[LONGEST_SWEPT];

    for (int at = 0; at < LONGEST_SWEPT; at++)
        text[at] = at % (width + 1) == width ? '\n' : digits[at * 7 % 64];
    for (int size = 0; size <= LONGEST_SWEPT; size++) {
        for (int first = 0; first <= size && first < 70; first++)
            compare_all(text, first, size, first % 16);
    }
    for (int at = 0; at < LONGEST_SWEPT; at++) {
        unsigned char sound = text[at];

        for (int value = 0; value < 256; value++) {
            text[at] = (unsigned char)value;
            compare_all(text, 0, LONGEST_SWEPT, value % 16);
            compare_all(text, 1 + at % 63, LONGEST_SWEPT, at % 16);
        }
        text[at] = sound;
    }
}

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    (void)count, (void)arguments;
    sweep(64);
    sweep(LONGEST_SWEPT);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > 0 && size <= LONGEST_TEXT + 100)
        compare_all(data + 1, data[0] % (int)size, (int)size - 1, 0);
    return 0;
}
