#include "x509/der.h"

#include <limits.h>
#include <stddef.h>

/* Bits of ASN1_get_object's result. */
#define BROKEN 0x80
#define INDEFINITE 0x01

#define DEEPEST_INDEFINITE 32

static int read_header(struct der *der, long *length)
{
    int tag, tag_class;

    return ASN1_get_object(&der->next, length, &tag, &tag_class, der_size(*der));
}

/* Finds the end of BER's open-ended form, which PKCS#7 writers use. Steps past the end marker. */
static int skip_indefinite(struct der *der)
{
    for (int depth = 1; depth > 0;) {
        long length;

        if (der_size(*der) >= 2 && der->next[0] == 0 && der->next[1] == 0) {
            der->next += 2;
            depth--;
            continue;
        }
        int result = read_header(der, &length);

        if ((result & BROKEN) || ((result & INDEFINITE) && ++depth > DEEPEST_INDEFINITE))
            return 0;
        der->next += length;
    }
    return 1;
}

static COLD int take_any_form(struct der *der, struct der *content)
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

int EXPORT(der_take)(struct der *der, int identifier, struct der *content)
{
    const unsigned char *header = der->next;

    if (der_size(*der) < 2 || (identifier != DER_ANY && *header != identifier))
        return 0;
    /* Most elements have a tag and a length of one byte each, and OpenSSL's general code is slow for them. */
    if ((*header & 0x1f) == 0x1f || header[1] >= DER_INDEFINITE || header[1] > der_size(*der) - 2)
        return take_any_form(der, content);
    der->next = header + 2 + header[1];
    if (content != NULL)
        *content = (struct der){header + 2, der->next};
    return 1;
}

COLD int der_take_optional(struct der *der, int identifier, struct der *content)
{
    if (content != NULL)
        *content = (struct der){der->next, der->next};
    return der_peek(*der) != identifier || der_take(der, identifier, content);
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

COLD int der_holds_elements(int identifier, struct der content)
{
    while ((identifier & V_ASN1_CONSTRUCTED) && der_size(content) > 0) {
        if (!der_take(&content, DER_ANY, NULL))
            return 0;
    }
    return 1;
}

COLD long der_whole_size(struct der der)
{
    const unsigned char *start = der.next;
    long length = 0;

    /* OpenSSL steps over a sound header, and gives its length, even if the content isn't there. */
    read_header(&der, &length);
    return der.next == start || length == 0 || length > INT_MAX / 2 ? 0 : der.next - start + length;
}

COLD int der_may_be_whole(struct der der)
{
    if (der_size(der) < 2 || der.next[1] == DER_INDEFINITE)
        return 1;
    long size = der_whole_size(der);

    if (size == 0)
        return der.next[1] > DER_INDEFINITE && der.next[1] <= DER_INDEFINITE + 4 && der_size(der) < 6;
    return der_whole_size(der_enter(der)) < size;
}

COLD struct der der_enter(struct der der)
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

COLD int der_is_cut_off(struct der der)
{
    long length;

    return read_header(&der, &length) & BROKEN;
}
