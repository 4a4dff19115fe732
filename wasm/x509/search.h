/*
 * One pass over an input that finds objects by their content. bytes.c looks for DER, and hands what lies
 * between to text.c, which looks for base64 and hex. What those decode to is searched in the same way.
 */
#pragma once

#include "x509/x509.h"

/* How many encodings and containers may lie around an object, PEM's own base64 included. */
#define MOST_LAYERS 6
SHARE(MOST_LAYERS);

/* Its text follows it, then its DER, then padding up to `size`. */
SHARED struct finding {
    int position; /* sorting by this, and else keeping their order, gives the order of the input */
    enum kind kind;
    int size;
    int text_size;
    int der_size;
};

SHARED struct search {
    double spare_effort; /* bytes that may still be read in vain, which keeps the time linear */
    int wanted;          /* a bit for each kind to be found */
    int with_der;        /* a bit for each kind whose DER is to be kept */
    int seen;            /* a bit for each kind that was met */
    int objects;         /* how many readable ones were met, wanted or not */
    enum kind refused;   /* what makes the whole input unfit */
    enum kind damaged;   /* the first damaged object that matters, which ends the search */
    enum flaw flaw;
    int damage_position;
    unsigned char *findings; /* for the caller to free */
    int findings_size;
    int capacity;
    /* Where the last of the objects that open the input back to back begins, and the size of the findings
     * before it. */
    int resume, resume_size;
};

/* The input, or something that a part of it decodes to. */
struct layer {
    struct search *search;
    const unsigned char *start;
    double origin, scale; /* turn an offset into a position, roughly but in order */
    int depth;
    int is_guess;   /* decoded at an alignment that may be wrong, so its edges mean nothing */
    int within_der; /* inside an element that has been accounted for */
};

/* Changes `data`. The only failure is a lack of memory. */
void search_input(struct search *search, int wanted, int with_der, unsigned char *data, int size);

/* The layer for `data`, which came from `source` in `outer` with `stretch` characters to a byte. */
struct layer inner_layer(const struct layer *outer, const unsigned char *source, const unsigned char *data,
                         double stretch);

/* These change the bytes that they search. */
void search_bytes(const struct layer *layer, unsigned char *start, unsigned char *end);
void search_text(const struct layer *layer, unsigned char *start, unsigned char *end, int ends_layer,
                 int follows_block);

/* Each reads the object at `start` and returns its end, or NULL if it is damaged. */
unsigned char *read_object(const struct layer *layer, enum kind kind, unsigned char *start,
                           unsigned char *end);

/* Whether nothing more is to be done: the search has failed in some way. */
int is_over(const struct search *search);
void note(const struct layer *layer, enum kind kind);
void note_damage(const struct layer *layer, const unsigned char *at, enum kind kind, enum flaw flaw);

/* Adds a whole element to the findings, if its kind is wanted. A certificate or a CRL is checked either way.
 */
enum flaw add_finding(const struct layer *layer, const unsigned char *at, enum kind kind, struct der element);
