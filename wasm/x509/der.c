#include "x509/der.h"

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

int der_take(struct der *der, int identifier, struct der *content)
{
    struct der rest = *der;
    long length;

    if (identifier != DER_ANY && der_peek(rest) != identifier)
        return 0;
    int result = read_header(&rest, &length);
    const unsigned char *start = rest.next;

    if ((result & BROKEN) || ((result & INDEFINITE) && !skip_indefinite(&rest)))
        return 0;
    der->next = rest.next + length;
    if (content != NULL)
        *content = (struct der){start, result & INDEFINITE ? der->next - 2 : der->next};
    return 1;
}

int der_skip_optional(struct der *der, int identifier)
{
    return der_peek(*der) != identifier || der_take(der, identifier, NULL);
}

int der_take_oid(struct der *der, struct der *content)
{
    int starts_arc = 1;

    if (!der_take(der, V_ASN1_OBJECT, content) || der_size(*content) == 0)
        return 0;
    /* X.690 8.19.2: no arc starts with padding, and the last one is complete. */
    for (const unsigned char *byte = content->next; byte < content->end; byte++) {
        if (starts_arc && *byte == 0x80)
            return 0;
        starts_arc = *byte < 0x80;
    }
    return starts_arc;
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

int der_is_cut_off(struct der der)
{
    long length;

    return read_header(&der, &length) & BROKEN;
}
