/* The record of a search: what was found, what else was seen, and what was damaged. */
#include "time/sink.h"

#include <string.h>

#include "runtime/errors.h"
#include "runtime/heap.h"
#include "x509/search.h"

/* Enough for the fields of nearly every certificate. */
#define USUAL_TEXT_SIZE 1024

static double position_of(const struct layer *layer, const unsigned char *at)
{
    return layer->origin + (double)(at - layer->start) * layer->scale;
}

struct layer inner_layer(const struct layer *outer, const unsigned char *source, const unsigned char *data,
                         double stretch)
{
    if (outer->depth == MOST_LAYERS)
        outer->search->refused = KIND_TOO_DEEP;
    return (struct layer){
        outer->search, data, position_of(outer, source), outer->scale * stretch, outer->depth + 1, 0, 0};
}

int is_over(const struct search *search)
{
    return search->flaw != FLAW_NONE || search->refused != KIND_NONE || has_failed();
}

void note(const struct layer *layer, enum kind kind)
{
    layer->search->seen |= 1 << kind;
    layer->search->objects += is_readable(kind) || kind == KIND_OTHER_CMS;
}

void note_damage(const struct layer *layer, const unsigned char *at, enum kind kind, enum flaw flaw)
{
    struct search *search = layer->search;
    int could_hide = kind == KIND_CERTIFICATE || kind == KIND_CRL ? 1 << kind
                     : kind == KIND_OCSP                          ? 1 << KIND_CERTIFICATE
                                                                  : ~0;

    note(layer, kind);
    /* Damage to what is not wanted is passed over, for as long as that is cheap. */
    if (is_over(search) || (!(search->wanted & could_hide) && search->spare_effort > 0))
        return;
    search->damaged = kind;
    search->flaw = flaw;
    search->damage_position = (int)position_of(layer, at);
}

/* Makes room for `size` more bytes of findings, and returns it. */
static unsigned char *reserve(struct search *search, size_t size)
{
    size_t needed = (size_t)search->findings_size + size;

    if (needed > (size_t)search->capacity) {
        size_t capacity = needed + (size_t)search->findings_size / 2;
        void *larger =
            search->findings == NULL ? heap_allocate(capacity) : heap_resize(search->findings, capacity);

        if (larger == NULL)
            return NULL;
        search->findings = larger;
        search->capacity = (int)capacity;
    }
    return search->findings + search->findings_size;
}

enum flaw add_finding(const struct layer *layer, const unsigned char *at, enum kind kind, struct der element)
{
    struct search *search = layer->search;
    int is_wanted = search->wanted >> kind & 1, has_fields = kind == KIND_CERTIFICATE || kind == KIND_CRL;
    int kept = search->with_der >> kind & 1 ? der_size(element) : 0;
    struct sink text = {.length = USUAL_TEXT_SIZE};
    unsigned char *record = NULL;

    /* Once more if the text didn't fit. */
    do {
        int capacity = is_wanted ? text.length : 0;

        if (is_wanted &&
            (record = reserve(search, sizeof(struct finding) + (size_t)capacity + (size_t)kept + 8)) == NULL)
            return FLAW_NONE;
        sink_over(&text, is_wanted ? (char *)record + sizeof(struct finding) : NULL, capacity, OVERFLOW_DROP);
        enum flaw flaw = has_fields ? x509_print(&text, kind, element) : FLAW_NONE;

        if (flaw != FLAW_NONE)
            return flaw;
    } while (is_wanted && text.length > text.capacity);
    note(layer, kind);
    if (is_wanted) {
        int size = ((int)sizeof(struct finding) + text.length + kept + 7) & ~7;

        *(struct finding *)record =
            (struct finding){(int)position_of(layer, at), kind, size, text.length, kept};
        memcpy(text.data + text.length, element.next, (size_t)kept);
        search->findings_size += size;
    }
    return FLAW_NONE;
}

void EXPORT(search_input)(struct search *search, int wanted, int with_der, unsigned char *data, int size)
{
    struct layer input = {.search = search, .start = data, .scale = 1};

    *search = (struct search){.wanted = wanted, .with_der = with_der, .spare_effort = 8.0 * size + 1e6};
    search_bytes(&input, data, data + size);
}
