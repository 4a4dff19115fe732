#include "x509/digits.h"

#include <string.h>

#include "x509/armour.h"

#define LONGEST_FRAME 400

#define FOUR(c, value) [c] = (value), (value) + 1, (value) + 2, (value) + 3
#define LETTERS(a, value)                                                                                    \
    FOUR(a, value), FOUR((a) + 4, (value) + 4), FOUR((a) + 8, (value) + 8), FOUR((a) + 12, (value) + 12),    \
        FOUR((a) + 16, (value) + 16), FOUR((a) + 20, (value) + 20), (value) + 24, (value) + 25

/* Filler: white space, a mail's quoting, and all beyond ASCII, which covers odd spaces and typographic
 * dashes. */
const unsigned char character_classes[256] = {
    [0 ... 8] = CLASS_OTHER,
    ['\t' ... '\r'] = CLASS_FILLER,
    [14 ... 31] = CLASS_OTHER,
    [' '] = CLASS_FILLER,
    ['!' ... '*'] = CLASS_OTHER,
    ['+'] = 62,
    [','] = CLASS_OTHER,
    ['-'] = CLASS_DASH,
    ['.'] = CLASS_OTHER,
    ['/'] = 63,
    FOUR('0', 52),
    FOUR('4', 56),
    60,
    61,
    [':' ... '='] = CLASS_OTHER,
    ['>'] = CLASS_FILLER,
    ['?' ... '@'] = CLASS_OTHER,
    LETTERS('A', 0),
    ['[' ... '^'] = CLASS_OTHER,
    ['_'] = 63,
    ['`'] = CLASS_OTHER,
    LETTERS('a', 26),
    ['{' ... 127] = CLASS_OTHER,
    [128 ... 255] = CLASS_FILLER,
};

COLD int hex_value(int c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

COLD const unsigned char *run_end(struct der text, const unsigned char *next)
{
    while (next < text.end && is_digit(*next) && !(*next == '-' && marker_follows(text, next)))
        next++;
    return next;
}

static int is_quote(int c)
{
    return c == '"' || c == '\'' || c == '`';
}

/* Where the next string literal's content begins, if a quote here ends one that it is joined to. */
static const unsigned char *skip_joint(struct der text, const unsigned char *quote)
{
    for (const unsigned char *next = quote + 1; next < text.end && next - quote < LONGEST_FRAME; next++) {
        if (is_quote(*next))
            return next + 1;
        if (!is_filler(*next) && !IS_ONE_OF(*next, "+,.&_|"))
            break;
    }
    return quote;
}

COLD const unsigned char *skip_filler(struct der text, const unsigned char *next)
{
    while (next < text.end) {
        const unsigned char *after = next;

        if (is_filler(*next) || (*next == '=' && text.end - next > 1 && (next[1] == '\r' || next[1] == '\n')))
            after++;
        else if (is_quote(*next))
            after = skip_joint(text, next);
        if (after == next)
            break;
        next = after;
    }
    return next;
}

/* The start of the next run before `limit`, or NULL if a marker or nothing comes first. */
static COLD const unsigned char *find_run(struct der text, const unsigned char *next,
                                          const unsigned char *limit)
{
    while (next < limit && !is_digit(*next))
        next++;
    return next >= limit || marker_follows(text, next) ? NULL : next;
}

COLD int digits_learn_frame(struct digits *digits)
{
    struct der text = ahead_of(digits->text, digits->next, 4 * LONGEST_FRAME);
    const unsigned char *row_end = run_end(text, digits->next), *next = row_end, *start = digits->next;
    long width = row_end - start;

    /* Such as a diff's "+", or the "//" of a comment. */
    while (start > text.next && digits->next - start < LONGEST_FRAME && is_digit(start[-1]))
        start--;
    for (int runs = 0; width >= SHORTEST_ROW; runs++) {
        const unsigned char *run = find_run(text, next, ahead_of(text, row_end, LONGEST_FRAME).end);

        if (run == NULL)
            break;
        next = run_end(text, run);
        if (next - run == width || next - run == row_end - start) {
            digits->frame_runs = runs;
            digits->frame_digits = (int)(next - run - width);
            digits->is_framed = 1;
            return next - width != skip_filler(text, row_end);
        }
    }
    return 0;
}

static const unsigned char *skip_frame(const struct digits *digits)
{
    const unsigned char *limit = ahead_of(digits->text, digits->next, LONGEST_FRAME).end;
    const unsigned char *run = find_run(digits->text, digits->next, limit);

    for (int i = 0; i < digits->frame_runs && run != NULL; i++)
        run = find_run(digits->text, run_end(digits->text, run), limit);
    return run == NULL || run_end(digits->text, run) - run <= digits->frame_digits
               ? NULL
               : run + digits->frame_digits;
}

/* Hex also comes as "30:82" and as "0x30, 0x82". */
static const unsigned char *skip_between_hex(const struct digits *digits)
{
    const unsigned char *next = digits->next, *end = digits->text.end;

    while ((next = skip_filler(digits->text, next)) < end) {
        if (end - next > 1 && next[0] == '0' && next[1] == 'x')
            next += 2;
        else if (*next == ':' || *next == ',')
            next++;
        else
            break;
    }
    return next;
}

/* The value of the digit at `next`, or -1. */
static COLD int value_at(const struct digits *digits, const unsigned char *next)
{
    if (next == digits->text.end || !is_digit(*next))
        return -1;
    if (digits->radix == HEX)
        return hex_value(*next);
    return *next == '-' && marker_follows(digits->text, next) ? -1 : character_classes[*next] & 63;
}

static void begin_row(struct digits *digits, const unsigned char *run)
{
    int width = (int)(digits->next - digits->run);

    /* The first row may be shortened by a name in front of it. */
    digits->is_ragged |=
        digits->rows > 1 ? width != digits->width : digits->rows == 1 && width < digits->width;
    digits->rows++;
    digits->width = width;
    digits->next = digits->run = run;
}

/* Leaves the run that has been read for the next one of the value. Returns 0, and stays, if there is none. */
static COLD int cross_gap(struct digits *digits)
{
    const unsigned char *run = digits->is_framed      ? skip_frame(digits)
                               : digits->radix == HEX ? skip_between_hex(digits)
                                                      : skip_filler(digits->text, digits->next);

    if (run == NULL || value_at(digits, run) < 0 ||
        (may_begin_marker(*run) && marker_follows(digits->text, run)))
        return 0;
    /* The dashes of a marker whose words are broken up. */
    if (digits->text.end - run >= 4 && memcmp(run, "----", 4) == 0)
        return 0;
    begin_row(digits, run);
    return 1;
}

/* Decodes groups of four plain digits, and plain line ends, for as long as they come. Returns how many bytes.
 */
static int read_groups(struct digits *digits, unsigned char *out, int size)
{
    const unsigned char *next = digits->next, *end = digits->text.end;
    unsigned char *start = out, *out_end = out + size;

    while (end - next >= 4 && out_end - out >= 3) {
        unsigned a = character_classes[next[0]], b = character_classes[next[1]];
        unsigned c = character_classes[next[2]], d = character_classes[next[3]];
        unsigned group = a << 18 | b << 12 | c << 6 | d;

        if ((a | b | c | d) < 64) {
            out[0] = (unsigned char)(group >> 16);
            out[1] = (unsigned char)(group >> 8);
            out[2] = (unsigned char)group;
            next += 4, out += 3;
            continue;
        }
        if (*next != '\n' || b >= 64 || may_begin_marker(next[1]) || digits->is_framed)
            break;
        digits->next = next++;
        begin_row(digits, next);
    }
    digits->next = next;
    return (int)(out - start);
}

COLD struct digits digits_at(struct der text, const unsigned char *start, enum radix radix)
{
    return (struct digits){.text = text, .next = start, .run = start, .radix = radix};
}

int digits_read(struct digits *digits, unsigned char *out, int size)
{
    int count = 0;

    while (count < size) {
        if (digits->bit_count == 0 && digits->radix == BASE64 &&
            (count += read_groups(digits, out + count, size - count)) == size)
            break;
        int value = value_at(digits, digits->next);

        if (value < 0) {
            if (cross_gap(digits))
                continue;
            break;
        }
        digits->next++;
        digits->bits = digits->bits << digits->radix | (unsigned)value;
        digits->bit_count += (int)digits->radix;
        if (digits->bit_count >= 8) {
            digits->bit_count -= 8;
            out[count++] = (unsigned char)(digits->bits >> digits->bit_count);
        }
    }
    return count;
}

#define EACH_BYTE 0x0101010101010101U

/* Has the top bit of the word's first byte that equals `byte`, and of none before that. */
static uint64_t matches(uint64_t word, int byte)
{
    word ^= EACH_BYTE * (unsigned)byte;
    return (word - EACH_BYTE) & ~word & EACH_BYTE * 0x80;
}

const unsigned char *find_any(struct der bytes, int a, int b, int c, int d)
{
    for (uint64_t word; der_size(bytes) >= 8; bytes.next += 8) {
        memcpy(&word, bytes.next, 8);
        uint64_t found = matches(word, a) | matches(word, b) | matches(word, c) | matches(word, d);

        if (found != 0)
            return bytes.next + __builtin_ctzll(found) / 8;
    }
    while (bytes.next < bytes.end && *bytes.next != a && *bytes.next != b && *bytes.next != c &&
           *bytes.next != d)
        bytes.next++;
    return bytes.next;
}
