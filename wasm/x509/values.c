#include "x509/values.h"

#include <string.h>

#include "runtime/heap.h"
#include "x509/armour.h"
#include "x509/digits.h"

/* Enough to reach the issuer behind the longest usual serial number. */
#define HEAD_SIZE 60
#define HEADER_SIZE 6
#define LONGEST_LABEL 32

/* A SEQUENCE begins with "M" in base64, and with "30" in hex. */
static struct digits digits_of(struct der text, const unsigned char *start)
{
    return digits_at(text, start, *start == 'M' ? BASE64 : HEX);
}

struct head value_head(struct der text, const unsigned char *start)
{
    struct digits digits = digits_of(text, start);
    unsigned char bytes[HEAD_SIZE];
    struct head head = {KIND_NONE, 0};

    if (text.end - start < 2 || (*start == 'M' ? start[1] < 'A' || start[1] > 'I' : start[1] != '0'))
        return head;
    long first_run = run_end(ahead_of(text, start, HEAD_SIZE), start) - start;
    struct digits ahead = digits;
    struct der der = {bytes, bytes + digits_read(&ahead, bytes, HEADER_SIZE)};

    /* Most words and numbers end here. */
    if (der_size(der) < 5 || bytes[1] == DER_INDEFINITE || !der_may_be_whole(der) ||
        (first_run < SHORTEST_ROW && digits.radix == BASE64 && !may_be_object(der)))
        return head;
    if (!digits_learn_frame(&digits))
        digits.is_framed = 0;
    der.end = bytes + digits_read(&digits, bytes, HEAD_SIZE);
    head = identify(der);
    /* What follows a head that is cut short could be any text, so it is judged alone too. */
    if (!is_readable(head.kind) && first_run >= 8 && first_run < HEAD_SIZE && *start == 'M' &&
        der_size(der) > first_run * 3 / 4) {
        der.end = bytes + first_run * 3 / 4;
        head = identify(der);
    }
    /* Words can begin as one SEQUENCE does, but hardly as two. */
    struct der object = der_enter(der);
    int is_likely = first_run >= 8 && der_size(object) > 1 &&
                    (object.next[1] > DER_INDEFINITE || der_size(der) == HEAD_SIZE);

    if (is_readable(head.kind) && (head.is_certain || is_likely))
        return head;
    return (struct head){first_run >= SHORTEST_ROW || (digits.radix == HEX && der_size(der) >= SHORTEST_ROW)
                             ? KIND_OTHER_DER
                             : KIND_NONE,
                         0};
}

static const unsigned char *skip_padding(struct der text, const unsigned char *next)
{
    for (int count = 0; count < 2 && next < text.end && *next == '='; count++)
        next++;
    return next;
}

/*
 * An object that is cut off within its signature would take the words after it for the rest of that.
 * So once a gap has been crossed, something must show that the last digits belong to the value.
 */
static int ends_properly(const struct digits *digits, const unsigned char *start, int goes_on)
{
    struct der text = digits->text;
    const unsigned char *padded = skip_padding(text, digits->next),
                        *following = skip_filler(text, skip_padding(text, skip_filler(text, padded)));
    int is_row = digits->next - digits->run >= SHORTEST_ROW,
        is_regular = digits->rows > 1 && !digits->is_ragged;

    /* A marker's words may be broken up, as the rows are. */
    int is_closed = marker_follows(text, following) || (following < text.end && *following == '-');

    if (digits->rows == 0 || (is_closed && (!goes_on || !digits->is_ragged)))
        return 1;
    if (goes_on)
        return is_regular && (is_row || padded > digits->next);
    if (digits->radix == BASE64 && !digits->is_framed && has_lost_plus((struct der){start, digits->next}))
        return 0;
    if (following == text.end)
        return 1;
    int names_something =
        (*digits->next == ':' && digits->radix == BASE64) ||
        (padded > digits->next && is_digit(*padded) && *padded != 'M' && !marker_follows(text, padded));

    if (!is_row && names_something)
        return 0;
    return is_regular || (digits->bit_count > 0 && padded > digits->next) ||
           (is_row && !is_digit(*following));
}

/* More may follow the element in the same value, such as OpenSSL's trust settings: to the end of its last
 * row. */
static const unsigned char *end_of_rows(const struct digits *digits)
{
    struct digits ahead = *digits;
    unsigned char byte;
    const unsigned char *end;

    do
        end = ahead.next = run_end(ahead.text, ahead.next);
    while (ahead.rows > 0 && end - ahead.run >= ahead.width && digits_read(&ahead, &byte, 1) == 1);
    return end;
}

static enum flaw decode_with(const struct layer *layer, struct digits digits, struct value *value)
{
    struct digits ahead = digits;
    unsigned char header[HEADER_SIZE];
    long size = der_whole_size((struct der){header, header + digits_read(&ahead, header, HEADER_SIZE)});
    long room = digits.text.end - digits.next < size ? digits.text.end - digits.next : size;
    unsigned char *bytes = size > 0 ? heap_allocate((size_t)room) : NULL;

    value->end = run_end(digits.text, digits.next);
    if (bytes == NULL)
        return FLAW_CUT_OFF;
    value->size = digits_read(&digits, bytes, (int)room);
    int is_whole = value->size == size, goes_on = is_whole && run_end(digits.text, digits.next) > digits.next;
    struct head head = identify((struct der){bytes, bytes + value->size});

    if (head.is_certain && is_readable(head.kind))
        value->kind = head.kind;
    if (goes_on && is_readable(value->kind)) {
        ahead = digits;
        int may_follow = digits_read(&ahead, header, 1) == 0 || *header <= ' ' || IS_ONE_OF(*header, "0-#");

        ahead = digits;
        ahead.next = run_end(digits.text, digits.next);
        is_whole = (may_follow || digits.rows == 0) && ends_properly(&ahead, value->start, 1);
        digits.text.end = is_whole ? end_of_rows(&digits) : digits.next;
        room = digits.text.end - digits.next;
        unsigned char *larger = heap_resize(bytes, (size_t)(size + room));

        if (larger != NULL)
            value->size += digits_read(&digits, (bytes = larger) + size, (int)room);
    } else if (is_whole) {
        /* Other DER has no signature to be cut, and its parts are checked later. */
        is_whole = !goes_on && (!is_readable(value->kind) || ends_properly(&digits, value->start, 0));
    }
    value->end = digits.next;
    if (is_whole) {
        value->bytes = bytes;
        return FLAW_NONE;
    }
    heap_free(bytes);
    layer->search->spare_effort -= (double)(room + (digits.next - value->start));
    int stops_within_run = digits.text.end - digits.next > 1 && !is_filler(*digits.next) &&
                           !is_digit(*digits.next) && is_alphanumeric(digits.next[1]);

    return stops_within_run && value->size < size ? FLAW_CHARACTER : FLAW_CUT_OFF;
}

enum flaw decode_value(const struct layer *layer, struct der text, const unsigned char *start,
                       struct value *value)
{
    struct digits plain = digits_of(text, start), framed = plain;

    value->start = start;
    if (digits_learn_frame(&framed) && decode_with(layer, framed, value) == FLAW_NONE)
        return FLAW_NONE;
    enum flaw flaw = decode_with(layer, plain, value);

    return flaw != FLAW_NONE && *start == 'M' && has_lost_plus((struct der){start, value->end})
               ? FLAW_PLUS_LOST
               : flaw;
}

/* Steps over a marker as PEM writers write it, with the filler before it. Returns NULL if there is none. */
static const unsigned char *skip_plain_marker(struct der text, const unsigned char *next, const char *opening,
                                              int size)
{
    if (text.end - next < size || memcmp(next, opening, (size_t)size) != 0)
        return NULL;
    for (const unsigned char *label = next += size; text.end - next >= 5 && next - label < LONGEST_LABEL;
         next++) {
        if (*next == '-')
            return memcmp(next, "-----", 5) == 0 ? next + 5 : NULL;
    }
    return NULL;
}

static const unsigned char *skip_line_ends(struct der text, const unsigned char *next)
{
    while (next < text.end && (*next == '\n' || *next == '\r'))
        next++;
    return next;
}

int decode_plain_block(const struct layer *layer, struct der text, struct value *value)
{
    const unsigned char *opened = skip_plain_marker(text, text.next, "-----BEGIN ", 11);

    if (opened == NULL || layer->search->spare_effort <= 0)
        return 0;
    value->start = skip_line_ends(text, opened);
    if (der_peek((struct der){value->start, text.end}) != 'M' ||
        decode_with(layer, digits_of(text, value->start), value) != FLAW_NONE)
        return 0;
    const unsigned char *closed =
        skip_plain_marker(text, skip_line_ends(text, skip_padding(text, value->end)), "-----END ", 9);

    if (closed != NULL && is_readable(value->kind)) {
        value->end = skip_line_ends(text, closed);
        return 1;
    }
    heap_free(value->bytes);
    value->bytes = NULL;
    return 0;
}

const unsigned char *search_value(const struct layer *layer, struct value *value)
{
    struct layer inner = inner_layer(layer, value->start, value->bytes, 1);

    search_bytes(&inner, value->bytes, value->bytes + value->size);
    heap_free(value->bytes);
    return value->end;
}

int has_lost_plus(struct der text)
{
    long width = 0;
    int has_space = 0, is_ragged = 0, rows = 0;

    for (const unsigned char *next = text.next, *run = next; next < text.end; next++) {
        if (*next == '+')
            return 0;
        if (is_digit(*next))
            continue;
        has_space |= *next == ' ' && next > run;
        /* Where spaces stand for line ends, the rows are still of one width. */
        if (next > run) {
            is_ragged |= rows++ > 0 && next - run != width;
            width = next - run;
        }
        run = next + 1;
    }
    return has_space && (is_ragged || (rows == 1 && width != 64));
}
