/*
 * Reads an input that is nothing but sound certificates, in DER or in PEM as OpenSSL writes it. It needs
 * half the code of a search, and so starts sooner. It judges no other input: that is left to search_input.
 */
#include "runtime/errors.h"
#include "runtime/heap.h"
#include "x509/digits.h"
#include "x509/search.h"

static int take_bytes(struct der *der, const char *bytes)
{
    for (; *bytes != '\0'; bytes++, der->next++) {
        if (der_peek(*der) != (unsigned char)*bytes)
            return 0;
    }
    return 1;
}

static void skip_space(struct der *text)
{
    while (der_peek(*text) == '\n' || der_peek(*text) == '\r' || der_peek(*text) == ' ')
        text->next++;
}

static int take_marker(struct der *text, const char *marker)
{
    skip_space(text);
    int is_there = take_bytes(text, marker);

    skip_space(text);
    return is_there;
}

/* Decodes base64 in place, and steps over its padding. */
static struct der take_base64(struct der *text)
{
    unsigned char *start = (unsigned char *)text->next, *out = start;
    const unsigned char *next = start, *end = text->end;

    for (;;) {
        while (next < end && (*next == '\n' || *next == '\r'))
            next++;
        if (end - next < 4)
            break;
        int padding = next[3] != '=' ? 0 : next[2] != '=' ? 1 : 2;
        unsigned a = character_classes[next[0]], b = character_classes[next[1]];
        unsigned c = padding > 1 ? 0 : character_classes[next[2]];
        unsigned d = padding > 0 ? 0 : character_classes[next[3]];
        unsigned group = a << 18 | b << 12 | c << 6 | d;

        if ((a | b | c | d) >= 64)
            break;
        out[0] = (unsigned char)(group >> 16);
        out[1] = (unsigned char)(group >> 8);
        out[2] = (unsigned char)group;
        next += 4, out += 3 - padding;
        if (padding > 0)
            break;
    }
    text->next = next;
    return (struct der){start, out};
}

/* Whether base64 or hex of an object could begin here: it needs seven digits before a control character. */
static int may_begin_text(const unsigned char *at)
{
    if (at[0] == 'M' ? at[1] < 'A' || at[1] > 'I' : at[0] != '3' || at[1] != '0')
        return 0;
    for (int i = 2; i < 7; i++) {
        if (at[i] < ' ' && !is_filler(at[i]))
            return 0;
    }
    return 1;
}

static int may_begin_der(const unsigned char *at)
{
    int header_size = at[1] < DER_INDEFINITE ? 2 : 2 + at[1] - DER_INDEFINITE;

    return at[0] == DER_SEQUENCE && header_size <= 6 &&
           (at[header_size] == DER_SEQUENCE || at[header_size] == V_ASN1_OBJECT);
}

/* True whenever hides_another in objects.c is, and of a few sound signatures in a hundred besides. */
static int may_hide_another(struct der signature, const unsigned char *end)
{
    /* Fewer bytes than this are never taken for an object. */
    for (; signature.next < signature.end && end - signature.next >= 7; signature.next++) {
        if (may_begin_der(signature.next) || may_begin_text(signature.next))
            return 1;
    }
    return 0;
}

static int take_certificate(const struct layer *layer, struct der *der)
{
    struct der element = *der, parts, body, signature;

    if (!der_take(der, DER_SEQUENCE, &parts) || !der_take(&parts, DER_SEQUENCE, &body) ||
        !der_take(&parts, DER_SEQUENCE, NULL) || !der_take(&parts, V_ASN1_BIT_STRING, &signature))
        return 0;
    element.end = der->next;
    /* Definite lengths and version 3, which `identify` always knows. */
    int is_usual = element.next[1] == DER_INDEFINITE + 2 && element.next[5] != DER_INDEFINITE &&
                   take_bytes(&body, "\xa0\x03\x02\x01\x02");

    return is_usual && !may_hide_another(signature, der->end) &&
           add_finding(layer, element.next, KIND_CERTIFICATE, element) == FLAW_NONE;
}

static int read_certificates(const struct layer *layer, struct der der)
{
    do {
        if (!take_certificate(layer, &der))
            return 0;
    } while (der_size(der) > 0);
    return 1;
}

static int read_blocks(const struct layer *layer, struct der text)
{
    do {
        if (!take_marker(&text, "-----BEGIN CERTIFICATE-----") ||
            !read_certificates(layer, take_base64(&text)) || !take_marker(&text, "-----END CERTIFICATE-----"))
            return 0;
    } while (der_size(text) > 0);
    return 1;
}

int EXPORT(search_plain)(struct search *search, int with_der, unsigned char *data, int size)
{
    struct layer layer = {.search = search, .start = data, .scale = 1};
    struct der input = {data, data + size};

    *search = (struct search){.wanted = 1 << KIND_CERTIFICATE, .with_der = with_der};
    int is_read =
        der_peek(input) == DER_SEQUENCE ? read_certificates(&layer, input) : read_blocks(&layer, input);
    /* A lack of memory is one more reason to leave it to the search. */
    is_read &= !has_failed();
    clear_failure();
    if (!is_read)
        heap_free(search->findings);
    return is_read;
}
