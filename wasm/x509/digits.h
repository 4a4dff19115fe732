/* Reads base64, base64url and hex as files hold them. OpenSSL's decoder knows one alphabet, and not where it
 * stopped. */
#pragma once

#include <string.h>

#include "x509/der.h"

/* Unlike strchr, this does not count the terminator as one of the set. */
#define IS_ONE_OF(byte, set) (memchr(set, byte, sizeof(set) - 1) != NULL)

/* Below CLASS_DASH a character's class is its value in base64. */
enum { CLASS_DASH = 64 + 62, CLASS_FILLER = 128, CLASS_OTHER = 192 };
extern const unsigned char character_classes[256];

static inline int is_digit(int c)
{
    return character_classes[c] < CLASS_FILLER;
}

static inline int is_filler(int c)
{
    return character_classes[c] == CLASS_FILLER;
}

static inline int is_alphanumeric(int c)
{
    return character_classes[c] < 62;
}

/* A run is digits with nothing between them. Words are shorter than this, and rows of encoded data are not.
 */
#define SHORTEST_ROW 16

enum radix { HEX = 4, BASE64 = 6 }; /* the bits in a digit */

struct digits {
    struct der text;           /* all of it, for looking back and ahead */
    const unsigned char *next; /* the next character */
    const unsigned char *run;  /* where the run that is being read began */
    enum radix radix;
    unsigned bits;
    int bit_count;
    int rows;      /* runs that have been read to their end and left */
    int width;     /* of the last of those */
    int is_ragged; /* those after the first are not all of one width */
    /* When each row has a frame around it, such as a log's prefix: the runs in that, and its digits that
     * touch the row. */
    int is_framed, frame_runs, frame_digits;
};

struct digits digits_at(struct der text, const unsigned char *start, enum radix radix);

/* Decodes up to `size` bytes, across filler, and returns how many. Stops at a PEM marker. */
int digits_read(struct digits *digits, unsigned char *out, int size);

/* If the row at `next` is followed by one like it behind a frame, sets `digits` to pass over such frames. */
int digits_learn_frame(struct digits *digits);

/* The value of a hex digit, or -1. */
int hex_value(int c);

/* The text, ending no more than `most` characters after `next`. */
static inline struct der ahead_of(struct der text, const unsigned char *next, long most)
{
    return (struct der){text.next, text.end - next > most ? next + most : text.end};
}

/* Where the run that holds `next` ends. */
const unsigned char *run_end(struct der text, const unsigned char *next);

/* Steps over what may stand between the digits of one value: filler, soft line breaks and joints of string
 * literals. */
const unsigned char *skip_filler(struct der text, const unsigned char *next);

/* The first byte that is one of the four, or the end. */
const unsigned char *find_any(struct der bytes, int a, int b, int c, int d);
