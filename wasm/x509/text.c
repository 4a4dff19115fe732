/* Searches text for base64 and hex. */
#include <string.h>

#include "runtime/heap.h"
#include "x509/armour.h"
#include "x509/digits.h"
#include "x509/unescape.h"
#include "x509/values.h"

/* The least hex that is worth decoding, and the least base64 that could be the rest of a PEM block. */
#define SHORTEST_DATA 48
/* How far before its dates a certificate that was read as text may begin. */
#define LONGEST_HEAD 2048

/* Digits that are no value, with only filler between them. They may be a whole file in base64. */
struct stretch {
    struct der text; /* empty while there is none */
    long digits, longest_run, last_run;
    const unsigned char *hex; /* where the hex digits with which it ends begin */
    long hex_digits;
};

struct walk {
    const struct layer *layer;
    struct der text;
    struct stretch stretch;
    struct marker marker; /* the last one */
    int objects_at_marker;
    int marker_is_commented;
    enum {
        LINE_BLANK,
        LINE_COMMENT,
        LINE_TEXT
    } line; /* what the line has held so far; a comment is "#" alone */
};

/*
 * Where the data begins among the words before it is not known, so every alignment is tried. All
 * positions in a stretch count its digits, `before` of which precede this text.
 */
static void search_alignments(const struct walk *walk, struct der text, long before, enum radix radix)
{
    const struct layer *layer = walk->layer;
    int room = (int)((walk->stretch.digits - before) / 4 * radix / 2 + 3);
    unsigned char *bytes = heap_allocate((size_t)room);

    for (int skipped = 0; bytes != NULL && skipped < (radix == HEX ? 2 : 4) && !is_over(layer->search);
         skipped++) {
        struct digits digits = digits_at(text, text.next, radix);
        struct layer inner =
            inner_layer(layer, walk->stretch.text.next + before + skipped, bytes, 8.0 / radix);

        digits.bit_count = -skipped * (int)radix;
        inner.is_guess = 1;
        search_bytes(&inner, bytes, bytes + digits_read(&digits, bytes, room));
    }
    heap_free(bytes);
}

static void end_hex(struct walk *walk, const unsigned char *end)
{
    struct stretch *stretch = &walk->stretch;

    if (stretch->hex_digits >= SHORTEST_DATA)
        search_alignments(walk, (struct der){stretch->hex, end}, stretch->digits - stretch->hex_digits, HEX);
    stretch->hex_digits = 0;
}

static void end_stretch(struct walk *walk)
{
    struct stretch *stretch = &walk->stretch;
    struct search *search = walk->layer->search;

    if (stretch->digits >= SHORTEST_ROW && !is_over(search)) {
        end_hex(walk, stretch->text.end);
        search_alignments(walk, stretch->text, 0, BASE64);
        if (search->flaw != FLAW_NONE && memcmp(stretch->text.next, "MI", 2) == 0 &&
            has_lost_plus(stretch->text))
            search->flaw = FLAW_PLUS_LOST;
    }
    *stretch = (struct stretch){0};
}

static void extend_stretch(struct walk *walk, const unsigned char *start, const unsigned char *end)
{
    struct stretch *stretch = &walk->stretch;

    if (stretch->digits == 0)
        stretch->text.next = start;
    /* What follows a dash or a slash is looked at anew, but is the same run. */
    stretch->last_run = (start == stretch->text.end ? stretch->last_run : 0) + (end - start);
    if (stretch->last_run > stretch->longest_run)
        stretch->longest_run = stretch->last_run;
    stretch->text.end = end;
    for (; start < end; start++, stretch->digits++) {
        if (hex_value(*start) < 0)
            end_hex(walk, start);
        else if (stretch->hex_digits++ == 0)
            stretch->hex = start;
    }
}

/* Ends the block before `marker`, which is of KIND_NONE at the end of the text. */
static void meet_marker(struct walk *walk, struct marker marker)
{
    const struct layer *layer = walk->layer;
    const struct marker *open = &walk->marker;
    int follows_data = walk->stretch.digits >= SHORTEST_DATA && walk->stretch.longest_run >= SHORTEST_DATA;
    int objects = layer->search->objects;

    end_stretch(walk);
    if (open->begins && is_readable(open->kind)) {
        int is_kept = layer->search->objects > walk->objects_at_marker || walk->marker_is_commented;
        enum flaw flaw = is_kept ? FLAW_NONE : block_flaw(walk->text, open, &marker);

        if (flaw != FLAW_NONE)
            note_damage(layer, open->start, open->kind, flaw);
    } else if (!marker.begins && is_readable(marker.kind) && follows_data &&
               layer->search->objects == objects) {
        note_damage(layer, marker.start, marker.kind, FLAW_HEADLESS);
    }
    if (marker.kind == KIND_NONE)
        return;
    if (marker.begins && !is_readable(marker.kind))
        note(layer, marker.kind);
    walk->marker = marker;
    walk->marker_is_commented = walk->line == LINE_COMMENT;
    walk->objects_at_marker = layer->search->objects;
}

/* Whether only dashes and filler lie between the last marker, a BEGIN, and `start`. */
static int opens_block(const struct walk *walk, const unsigned char *start)
{
    if (!walk->marker.begins)
        return 0;
    while (start > walk->marker.end && (start[-1] == '-' || is_filler(start[-1])))
        start--;
    return start == walk->marker.end;
}

/* Whether `start` is within a row of the stretch, or begins its next one. There, a value's first digits are
 * chance. */
static int continues_stretch(const struct walk *walk, const unsigned char *start)
{
    const struct stretch *stretch = &walk->stretch;

    if (start == stretch->text.end)
        return stretch->longest_run >= SHORTEST_ROW;
    return stretch->last_run >= SHORTEST_ROW && *stretch->text.end != '=' &&
           run_end(walk->text, start) - start == stretch->last_run;
}

/* Reads the value that begins at `start` and returns its end, or returns NULL if none does. */
static const unsigned char *meet_value(struct walk *walk, const unsigned char *start)
{
    const struct layer *layer = walk->layer;
    int is_among_rows = continues_stretch(walk, start);
    int is_promised = walk->marker.begins && layer->search->objects == walk->objects_at_marker &&
                      is_readable(walk->marker.kind);
    struct head head =
        is_among_rows && !is_promised ? (struct head){KIND_NONE, 0} : value_head(walk->text, start);
    struct value value = {.kind = head.kind};

    if (!is_readable(head.kind) &&
        (head.kind == KIND_NONE || is_among_rows || layer->search->spare_effort <= 0))
        return NULL;
    if (walk->line == LINE_COMMENT) {
        note(layer, is_readable(head.kind) ? KIND_COMMENTED_OUT : KIND_NONE);
        return NULL;
    }
    enum flaw flaw = decode_value(layer, walk->text, start, &value);

    if (!is_readable(value.kind) &&
        (flaw != FLAW_NONE ||
         !der_holds_elements(DER_SEQUENCE, der_enter((struct der){value.bytes, value.bytes + value.size})))) {
        layer->search->spare_effort -= value.size;
        heap_free(value.bytes);
        return NULL;
    }
    end_stretch(walk);
    if (walk->marker_is_commented && opens_block(walk, start)) {
        note(layer, KIND_COMMENTED_OUT);
        heap_free(value.bytes);
        return value.end;
    }
    if (flaw == FLAW_NONE)
        return search_value(layer, &value);
    note_damage(layer, start, value.kind, flaw);
    /* What it took for its own may be the next value. */
    return run_end(walk->text, start);
}

/* Looks at the letters and digits from `start`, and returns where to go on. */
static const unsigned char *meet_word(struct walk *walk, const unsigned char *start)
{
    struct marker marker = may_begin_marker(*start) ? marker_at(walk->text, start) : (struct marker){0};
    /* As in "0x30, 0x82". */
    const unsigned char *first =
        walk->text.end - start > 2 && start[0] == '0' && start[1] == 'x' ? start + 2 : start;
    const unsigned char *end = *first == 'M' || *first == '3' ? meet_value(walk, first) : NULL;

    if (marker.kind != KIND_NONE) {
        meet_marker(walk, marker);
        end = marker.end;
    } else if (end == NULL && walk->line == LINE_COMMENT) {
        end = run_end(walk->text, start);
    } else if (end == NULL) {
        for (end = start + 1; end < walk->text.end && is_alphanumeric(*start) && is_alphanumeric(*end);)
            end++;
        extend_stretch(walk, start, end);
    }
    walk->line = LINE_TEXT;
    return end;
}

/* A pair of dates outside any object is what is left of one whose beginning is lost or mangled. */
static void meet_dates(const struct walk *walk, const unsigned char *start)
{
    long before = start - walk->text.next;
    enum kind kind = identify_dates((struct der){start, walk->text.end}, before >= 2 ? start[-2] : 0);

    if (kind == KIND_NONE || (walk->layer->within_der && walk->layer->search->wanted >> KIND_OTHER_DER & 1))
        return;
    note_damage(walk->layer, start, kind, FLAW_HEADLESS);
    if (walk->layer->search->flaw == FLAW_NONE)
        return;
    /* A length's first byte, as U+FFFD, from Latin-1 or from Windows-1252. */
    for (const unsigned char *next = start - (before < LONGEST_HEAD ? before : LONGEST_HEAD); next < start;
         next++) {
        if (memcmp(next, "0\xef\xbf\xbd", 4) == 0 || memcmp(next, "0\xc2\x82", 3) == 0 ||
            memcmp(next, "0\xe2\x80\x9a", 4) == 0)
            walk->layer->search->flaw = FLAW_READ_AS_TEXT;
    }
}

/* Looks at what is no digit, and returns where to go on. */
static const unsigned char *meet_gap(struct walk *walk, const unsigned char *start)
{
    const unsigned char *end = skip_filler(walk->text, start);

    /* Noise is full of bytes beyond ASCII, and what lies between them is not worth decoding again. */
    if (walk->layer->is_guess && *start >= 0x80 && walk->stretch.last_run < 4)
        end_stretch(walk);
    if (end == start) {
        if (*start != '=' || !marker_follows(walk->text, skip_filler(walk->text, start + 1)))
            end_stretch(walk);
        if (der_is_time(*start))
            meet_dates(walk, start);
        walk->line = *start == '#' && walk->line != LINE_TEXT ? LINE_COMMENT : LINE_TEXT;
        return start + 1;
    }
    for (; start < end; start++) {
        if (*start == '\n' || *start == '\r')
            walk->line = LINE_BLANK;
    }
    return end;
}

COLD void search_text(const struct layer *layer, unsigned char *start, unsigned char *end, int ends_layer,
                      int follows_block)
{
    struct walk walk = {.layer = layer, .text = {start, unescape(start, end)}};

    for (const unsigned char *next = start; next < walk.text.end && !is_over(layer->search);) {
        if (*next == '-' && (walk.stretch.digits == 0 || marker_follows(walk.text, next)))
            next++;
        else
            next = is_digit(*next) ? meet_word(&walk, next) : meet_gap(&walk, next);
    }
    meet_marker(&walk, (struct marker){0});
    int is_dashes_after_block =
        follows_block && der_size(walk.text) <= 5 && memcmp(start, "-----", (size_t)der_size(walk.text)) == 0;

    if (ends_layer && !walk.marker_is_commented &&
        (is_dashes_after_block || ends_within_marker(walk.text, &walk.marker)))
        note_damage(layer, walk.text.end,
                    walk.marker.begins && is_readable(walk.marker.kind) ? walk.marker.kind
                                                                        : KIND_CERTIFICATE_OR_CRL,
                    FLAW_CUT_OFF);
}
