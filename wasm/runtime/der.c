#include "runtime/der.h"

#include <limits.h>
#include <stddef.h>

/* Bits of ASN1_get_object's result. */
#define BROKEN 0x80
#define INDEFINITE 0x01

#define DEEPEST_INDEFINITE 32
/* In reading DER from a file, OpenSSL looks no further for the end of a header. */
#define LONGEST_FILE_HEADER 8

struct der_tally der_tally;

/* Most elements have a tag and a length of one byte each, and OpenSSL's general code is slow for them. */
static int is_short_and_whole(struct der der)
{
    return der_size(der) >= 2 && (*der.next & DER_LONG_TAG) != DER_LONG_TAG && der.next[1] < DER_INDEFINITE &&
           der.next[1] <= der_size(der) - 2;
}

int der_peek(struct der der)
{
    int first = der.next < der.end ? *der.next++ : 0;

    if ((first & DER_LONG_TAG) != DER_LONG_TAG)
        return first;
    while (der.next < der.end && *der.next == 0x80)
        der.next++;
    return der.next < der.end && *der.next < DER_LONG_TAG ? first - DER_LONG_TAG + *der.next : first;
}

static int read_header(struct der *der, long *length)
{
    const unsigned char *start = der->next;
    int tag, tag_class, result = ASN1_get_object(&der->next, length, &tag, &tag_class, der_size(*der));

    der_tally.doubts += der->next - start > LONGEST_FILE_HEADER;
    return result;
}

/* Finds the end of BER's open-ended form, which PKCS#7 writers use. Steps past the end marker. */
static int skip_indefinite(struct der *der)
{
    for (int depth = 1; depth > 0; der_tally.steps++) {
        long length;

        if (is_short_and_whole(*der)) {
            depth -= der->next[0] == 0 && der->next[1] == 0;
            der->next += 2 + der->next[1];
            continue;
        }
        int result = read_header(der, &length);

        if ((result & BROKEN) || ((result & INDEFINITE) && ++depth > DEEPEST_INDEFINITE))
            return 0;
        der->next += length;
    }
    return 1;
}

static int take_any_form(struct der *der, struct der *content)
{
    struct der rest = *der;
    long length;
    int result = read_header(&rest, &length);
    const unsigned char *start = rest.next;

    if ((result & BROKEN) || ((result & INDEFINITE) && !skip_indefinite(&rest)))
        return 0;
    der->next = rest.next + length;
    if (content != NULL)
        *content = (struct der){start, result & INDEFINITE ? der->next - 2 : der->next};
    return 1;
}

int der_take(struct der *der, int identifier, struct der *content)
{
    const unsigned char *header = der->next;

    if (identifier != DER_ANY && der_peek(*der) != identifier) {
        /* OpenSSL joins a string's pieces, and lets a list be marked as primitive. */
        der_tally.doubts += (der_peek(*der) ^ identifier) == V_ASN1_CONSTRUCTED;
        return 0;
    }
    if (!is_short_and_whole(*der))
        return take_any_form(der, content);
    der->next = header + 2 + header[1];
    if (content != NULL)
        *content = (struct der){header + 2, der->next};
    return 1;
}

int der_is_oid(struct der content)
{
    int starts_arc = 1;

    /* X.690 8.19.2: no arc starts with padding, and the last one is complete. */
    for (const unsigned char *byte = content.next; byte < content.end; byte++) {
        if (starts_arc && *byte == 0x80)
            return 0;
        starts_arc = *byte < 0x80;
    }
    return starts_arc && der_size(content) > 0;
}

int der_take_oid(struct der *der, struct der *content)
{
    return der_take(der, V_ASN1_OBJECT, content) && der_is_oid(*content);
}

int der_equals(struct der der, const char *bytes)
{
    for (; der.next < der.end && *bytes != '\0' && *der.next == (unsigned char)*bytes; der.next++)
        bytes++;
    return der.next == der.end && *bytes == '\0';
}

long der_whole_size(struct der der)
{
    const unsigned char *start = der.next;
    long length = 0;

    /* OpenSSL steps over a sound header, and gives its length, even if the content isn't there. */
    read_header(&der, &length);
    return der.next == start || length == 0 || length > INT_MAX / 2 ? 0 : der.next - start + length;
}

struct der der_enter(struct der der)
{
    const unsigned char *start = der.next;
    long length;
    int result = read_header(&der, &length);

    if (der.next == start)
        der.next = der.end;
    else if (!(result & (BROKEN | INDEFINITE)))
        der.end = der.next + length;
    return der;
}

int EXPORT(der_measure)(struct extent *extent, const unsigned char *data, int size)
{
    struct der der = {data, data + size}, rest = der, content;
    int start = (int)(der_enter(der).next - data), end = (int)der_whole_size(der);

    *extent = (struct extent){der_peek(der), start, end, end};
    if (!der_take(&rest, DER_ANY, &content))
        return end > 0;
    extent->content_end = (int)(content.end - data);
    extent->end = (int)(rest.next - data);
    return 1;
}
