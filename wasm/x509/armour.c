#include "x509/armour.h"

#include <string.h>

#include "x509/digits.h"

#define MOST_DASHES 16
#define LONGEST_LABEL 64
/* Longer than names in source code and in settings are. */
#define SHORTEST_BODY 48

/* A label comes before any that it begins with. */
static const struct {
    char words[23];
    unsigned char kind;
} labels[] = {
    {"CERTIFICATEREQUEST", KIND_REQUEST},
    {"NEWCERTIFICATEREQUEST", KIND_REQUEST},
    {"CERTIFICATE", KIND_CERTIFICATE},
    {"TRUSTEDCERTIFICATE", KIND_CERTIFICATE},
    {"X509CERTIFICATE", KIND_CERTIFICATE},
    {"X509CRL", KIND_CRL},
    {"CRL", KIND_CRL},
    {"PKCS7", KIND_SIGNED_DATA},
    {"CMS", KIND_SIGNED_DATA},
    {"PKCS12", KIND_PKCS12},
    {"ATTRIBUTECERTIFICATE", KIND_ATTRIBUTE_CERTIFICATE},
};

/* Where `words` end if the text has them here, in any case and with anything for spaces. Else NULL. */
static const unsigned char *match(struct der text, const unsigned char *next, const char *words)
{
    for (const unsigned char *start = next; *words != '\0'; next++) {
        if (next == text.end || next - start > LONGEST_LABEL)
            return NULL;
        if (is_alphanumeric(*next) && (*next | 0x20) == (*words | 0x20))
            words++;
        else if (!is_filler(*next) && *next != '+' && *next != '.' && *next != '#')
            return NULL;
    }
    return next;
}

/* Of a label that is not in the table. */
static enum kind other_label(struct der text, const unsigned char *next)
{
    for (const unsigned char *start = next;
         text.end - next >= 3 && next - start < LONGEST_LABEL && *next != '-'; next++) {
        if (memcmp(next, "KEY", 3) == 0)
            return KIND_KEY;
    }
    return KIND_OTHER_PEM;
}

struct marker marker_at(struct der text, const unsigned char *word)
{
    struct marker marker = {.begins = (*word | 0x20) == 'b', .start = word};
    const char *expected = marker.begins ? "BEGIN" : "END";
    int length = marker.begins ? 5 : 3, dashes = 0;

    for (int i = 0; i < length; i++) {
        if (word + i == text.end || (word[i] & ~0x20) != expected[i])
            return marker;
    }
    while (dashes < 3 && word - dashes > text.next && (word[-dashes - 1] == '-' || word[-dashes - 1] >= 0x80))
        dashes++;
    marker.has_dashes = dashes > 0;
    /* Without dashes, only capitals set a marker apart from prose. */
    if (dashes == 0 && memcmp(word, expected, (size_t)length) != 0)
        return marker;
    for (size_t i = 0; i < sizeof(labels) / sizeof(labels[0]); i++) {
        marker.end = match(text, word + length, labels[i].words);
        /* A label of three letters, run together with the word, could be base64 that happens to read so. */
        if (marker.end != NULL && (marker.end - word > 10 || dashes == 3 || !is_digit(word[length]))) {
            marker.kind = labels[i].kind;
            return marker;
        }
    }
    marker.end = word + length;
    if (dashes == 3 && word[-1] == '-' && word[-3] == '-')
        marker.kind = other_label(text, marker.end);
    return marker;
}

int marker_follows(struct der text, const unsigned char *next)
{
    for (int dashes = 0; next < text.end && *next == '-' && dashes < MOST_DASHES; dashes++)
        next++;
    return next < text.end && marker_at(text, next).kind != KIND_NONE;
}

static const unsigned char *skip_dashes_and_filler(const unsigned char *next, const unsigned char *end)
{
    while (next < end && (*next == '-' || is_filler(*next)))
        next++;
    return next;
}

enum flaw block_flaw(struct der text, const struct marker *open, const struct marker *close)
{
    const unsigned char *end = close->kind == KIND_NONE ? text.end : close->start;
    struct der body = {skip_dashes_and_filler(open->end, end), end};
    int is_closed = close->kind == open->kind && !close->begins, has_row = 0, is_code = 0, has_others = 0;

    if (der_size(body) == 0)
        return is_closed && open->has_dashes ? FLAW_EMPTY : FLAW_NONE;
    if (!is_closed) {
        long first_run = run_end(body, body.next) - body.next;
        int is_mime = first_run >= 3 && memcmp(body.next, "MIME", first_run < 4 ? 3 : 4) == 0;
        int begins_as_der = *body.next == 'M' && (first_run == 1 || (body.next[1] == 'I' && !is_mime));

        return first_run >= SHORTEST_BODY ? FLAW_CORRUPT : begins_as_der ? FLAW_CUT_OFF : FLAW_NONE;
    }
    for (const unsigned char *next = body.next; next < end;) {
        const unsigned char *after = run_end(body, next);

        has_row |= after - next >= SHORTEST_BODY;
        is_code |= IS_ONE_OF(*next, "\"'`$%{(;");
        has_others |= !is_digit(*next) && !is_filler(*next) && *next != '=';
        next = after > next ? after : next + 1;
    }
    int has_own_line = memchr(open->end, '\n', (size_t)(body.next - open->end)) != NULL;

    if (!has_row && (is_code || !open->has_dashes || !(has_own_line || *body.next == 'M')))
        return FLAW_NONE;
    return has_others ? FLAW_CHARACTER : FLAW_CORRUPT;
}

int ends_within_marker(struct der text, const struct marker *last)
{
    static const char lines[][28] = {"-----BEGIN CERTIFICATE-----", "-----BEGIN X509 CRL-----"};

    if (last->begins && is_readable(last->kind) && skip_dashes_and_filler(last->end, text.end) == text.end)
        return 1;
    for (int length = 1; length <= der_size(text) && length < (int)sizeof(lines[0]); length++) {
        const unsigned char *tail = text.end - length;

        if (memcmp(tail, lines[0], (size_t)length) != 0 && memcmp(tail, lines[1], (size_t)length) != 0)
            continue;
        if (length > 5)
            return 1;
        /* Dashes alone count only on the line after a block. */
        if (last->kind != KIND_NONE && !last->begins && tail > last->end && tail[-1] == '\n' &&
            skip_dashes_and_filler(last->end, tail) == tail)
            return 1;
    }
    return 0;
}
