/* Reads one object that bytes.c has recognised, and searches it if it is a container. */
#include <string.h>

#include "x509/digits.h"
#include "x509/values.h"

/*
 * An object that is cut off within its signature takes what follows for the rest of that, and
 * would hide the next one. Nothing else in a signature looks like the start of an object.
 */
static int hides_another(struct der signature, const unsigned char *end)
{
    /* An object begins with these in DER, in base64 and in hex. */
    while ((signature.next = find_any(signature, DER_SEQUENCE, 'M', '3', '3')) < signature.end) {
        struct der rest = {signature.next++, end};
        struct head head = {KIND_NONE, 0};

        if (*rest.next != DER_SEQUENCE)
            head = value_head(rest, rest.next);
        else if (may_be_object(rest))
            head = identify(rest);
        if (head.is_certain && is_readable(head.kind))
            return 1;
    }
    return 0;
}

static enum flaw read_signed(const struct layer *layer, enum kind kind, struct der element,
                             const unsigned char *end)
{
    struct der parts = der_enter(element), signature;
    int has_body = der_take(&parts, DER_SEQUENCE, NULL);
    int has_algorithm = has_body && der_take(&parts, DER_SEQUENCE, NULL);

    if (has_algorithm && der_take(&parts, V_ASN1_BIT_STRING, &signature) && hides_another(signature, end))
        return FLAW_CUT_OFF;
    return add_finding(layer, element.next, kind, element);
}

/* The containers' own bytes are ours to change, though a cursor can't say so. */
static void search_part(const struct layer *layer, struct der part, int within_der)
{
    if (der_size(part) == 0)
        return;
    struct layer inner = inner_layer(layer, part.next, part.next, 1);

    inner.within_der = within_der;
    search_bytes(&inner, (unsigned char *)part.next, (unsigned char *)part.end);
}

/* Joins, in place, the pieces into which a streaming signer cuts its content. */
/* NOLINTNEXTLINE(misc-no-recursion): `depth` ends it */
static int join_pieces(struct der pieces, unsigned char **out, int depth)
{
    while (der_size(pieces) > 0) {
        int identifier = der_peek(pieces);
        struct der piece;

        if ((identifier & ~V_ASN1_CONSTRUCTED) != V_ASN1_OCTET_STRING ||
            !der_take(&pieces, identifier, &piece))
            return 0;
        if (identifier == V_ASN1_OCTET_STRING)
            *out = (unsigned char *)memmove(*out, piece.next, (size_t)der_size(piece)) + der_size(piece);
        else if (depth == MOST_LAYERS || !join_pieces(piece, out, depth + 1))
            return 0;
    }
    return 1;
}

/* A signed message's certificates or CRLs all count as standing at its start, ahead of its content. */
static int read_list(const struct layer *layer, const unsigned char *container, enum kind kind,
                     struct der list)
{
    while (der_size(list) > 0 && !is_over(layer->search)) {
        struct der element = list, content;

        if (!der_take(&list, DER_ANY, &content))
            return 0;
        element.end = list.next;
        /* RFC 5652 10.2: attribute certificates and OCSP responses stand here too, under tags. */
        if ((der_peek(element) & ~3) == DER_EXPLICIT(0)) {
            search_part(layer, content, 1);
            continue;
        }
        enum flaw flaw = add_finding(layer, container, kind, element);

        if (flaw != FLAW_NONE)
            note_damage(layer, container, kind, flaw);
    }
    return 1;
}

/* RFC 5652 5.1. */
static COLD enum flaw read_signed_data(const struct layer *layer, struct der element)
{
    struct der rest = element, info, wrapped, parts, encapsulated, content, certificates, crls, signers;

    if (!der_take(&rest, DER_SEQUENCE, &info) || !der_take(&info, V_ASN1_OBJECT, NULL) ||
        !der_take(&info, DER_EXPLICIT(0), &wrapped) || !der_take(&wrapped, DER_SEQUENCE, &parts) ||
        !der_take(&parts, V_ASN1_INTEGER, NULL) || !der_take(&parts, DER_SET, NULL) ||
        !der_take(&parts, DER_SEQUENCE, &encapsulated) || !der_take(&encapsulated, V_ASN1_OBJECT, NULL) ||
        !der_take_optional(&encapsulated, DER_EXPLICIT(0), &content) ||
        !der_take_optional(&parts, DER_EXPLICIT(0), &certificates) ||
        !der_take_optional(&parts, DER_EXPLICIT(1), &crls) || !der_take(&parts, DER_SET, &signers) ||
        der_size(encapsulated) + der_size(parts) + der_size(wrapped) + der_size(info) > 0)
        return FLAW_STRUCTURE;
    if (!read_list(layer, element.next, KIND_CERTIFICATE, certificates) ||
        !read_list(layer, element.next, KIND_CRL, crls))
        return FLAW_STRUCTURE;
    /* PKCS#7 lets the content be any element, as Authenticode's is. */
    int is_octets = (der_peek(content) & ~V_ASN1_CONSTRUCTED) == V_ASN1_OCTET_STRING;
    unsigned char *joined_end = (unsigned char *)content.next;

    if (is_octets && !join_pieces(content, &joined_end, 0))
        return FLAW_STRUCTURE;
    search_part(layer, is_octets ? (struct der){content.next, joined_end} : content, 0);
    add_finding(layer, signers.next, KIND_SIGNED_DATA, signers);
    /* A signer may carry a timestamp token, with certificates of its own. */
    search_part(layer, signers, 1);
    return FLAW_NONE;
}

unsigned char *read_object(const struct layer *layer, enum kind kind, unsigned char *start,
                           unsigned char *end)
{
    struct der rest = {start, end}, content;
    enum flaw flaw = FLAW_CUT_OFF;

    if (der_take(&rest, DER_SEQUENCE, &content)) {
        struct der element = {start, rest.next};

        if (kind == KIND_SIGNED_DATA)
            flaw = read_signed_data(layer, element);
        else if (kind == KIND_CERTIFICATE_OR_CRL)
            flaw = FLAW_STRUCTURE;
        else
            flaw = read_signed(layer, kind, element, end);
        if (kind == KIND_OCSP && flaw == FLAW_NONE)
            search_part(layer, content, 1);
    }
    if (flaw == FLAW_NONE)
        return start + (rest.next - start);
    layer->search->spare_effort -= der_size(der_enter((struct der){start, end}));
    note_damage(layer, start, kind, flaw);
    return NULL;
}
