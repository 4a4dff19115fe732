/* Searches bytes for DER, wherever it stands. What lies between is searched as text. */
#include <string.h>

#include "x509/digits.h"
#include "x509/values.h"

#define TAR_BLOCK 512

/* The size of the well-formed element of some other kind that begins here, or 0. */
static long other_der_size(const struct layer *layer, struct der der)
{
    struct der rest = der, content;
    int identifier = der_peek(der);

    if (layer->search->spare_effort <= 0 || !((identifier & V_ASN1_CONSTRUCTED) || der_is_time(identifier)))
        return 0;
    if (!der_take(&rest, DER_ANY, &content) || !der_holds_elements(identifier, content)) {
        layer->search->spare_effort -= der_size(der_enter(der));
        return 0;
    }
    /* Text and noise can pass for a short element, though hardly for one that ends just where they do. */
    int is_likely =
        der_size(rest) == 0 || (!layer->is_guess && (identifier == DER_SEQUENCE || der_is_time(identifier)));

    return is_likely && der_size(content) > 10 ? rest.next - der.next : 0;
}

/* An element that is not one of ours may still hold some, as a timestamp reply or a Netscape sequence does.
 */
/* NOLINTNEXTLINE(misc-no-recursion): within_der ends it */
static COLD unsigned char *read_other_der(const struct layer *layer, unsigned char *start, unsigned char *end)
{
    struct der element = {start, start + other_der_size(layer, (struct der){start, end})};
    struct layer inside = *layer;

    if (der_size(element) == 0)
        return NULL;
    note(layer, identify_other(element));
    add_finding(layer, start, KIND_OTHER_DER, element);
    inside.within_der = 1;
    search_bytes(&inside, start, start + der_size(element));
    return start + der_size(element);
}

/* Where an object is expected, at the start or after another, less is needed to believe in one. */
static enum kind kind_at(const struct layer *layer, struct der der, int is_expected)
{
    struct head head = may_be_object(der) || is_expected ? identify(der) : (struct head){KIND_NONE, 0};
    int is_believed = head.is_certain ||
                      (is_expected && !layer->is_guess && (der.next > layer->start || der_size(der) > 4));

    return is_believed ? head.kind : KIND_NONE;
}

static enum kind packing_at(const struct layer *layer, struct der der)
{
    if (der_size(der) < 4)
        return KIND_NONE;
    if (memcmp(der.next, "PK\3\4", 4) == 0)
        return KIND_ZIP;
    /* Three bytes are too few to trust anywhere but at the start of a file. */
    return (der.next - layer->start) % TAR_BLOCK == 0 && memcmp(der.next, "\x1f\x8b\x08", 3) == 0 ? KIND_GZIP
                                                                                                  : KIND_NONE;
}

/* NOLINTNEXTLINE(misc-no-recursion): as above */
void search_bytes(const struct layer *layer, unsigned char *start, unsigned char *end)
{
    struct search *search = layer->search;
    /* The bytes from `text` to `next` have not been accounted for. */
    unsigned char *text = start, *next = start;
    enum kind packing = KIND_NONE;
    int objects_before = search->objects, follows_block = 0,
        is_back_to_back = layer->depth == 0 && !layer->within_der;

    while (next < end && !is_over(search)) {
        int is_expected = next == text && !layer->within_der && !follows_block;

        /* The first bytes of DER, of PEM, of zip and of gzip. */
        if (!is_expected &&
            (next += find_any((struct der){next, end}, DER_SEQUENCE, '-', 'P', 0x1f) - next) == end)
            break;
        struct der rest = {next, end};
        enum kind kind = kind_at(layer, rest, is_expected);
        struct value block = {0};
        unsigned char *after = NULL;

        if (is_readable(kind) ||
            (*next == '-' && (next == text || next[-1] == '\n') && decode_plain_block(layer, rest, &block))) {
            is_back_to_back &= next == text;
            if (is_back_to_back)
                search->resume = (int)(next - start), search->resume_size = search->findings_size;
            if (next > text)
                search_text(layer, text, next, 0, 0);
            text = next;
            after = block.bytes != NULL ? next + (search_value(layer, &block) - next)
                                        : read_object(layer, kind, next, end);
        } else if (is_expected && (kind == KIND_NONE || text == start)) {
            note(layer, kind);
            after = read_other_der(layer, next, end);
        } else if (kind != KIND_NONE && !layer->within_der) {
            note(layer, kind);
        }
        if (after != NULL) {
            text = next = after;
            follows_block = block.bytes != NULL;
            continue;
        }
        if (packing == KIND_NONE && (packing = packing_at(layer, rest)) != KIND_NONE && layer->depth == 0 &&
            next == start)
            break;
        next++;
    }
    if (next == end && end > text && !is_over(search))
        search_text(layer, text, end, 1, follows_block);
    /* Within a text, an archive is like any other data that can't be seen into, unless a part of it can be.
     */
    if (packing != KIND_NONE)
        note(layer, packing);
    if (packing != KIND_NONE && (layer->depth == 0 || search->objects > objects_before))
        search->refused = packing;
}
