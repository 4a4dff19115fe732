#include "time/sink.h"

#include "x509/reader.h"

static struct sink sink;

static int is_signed(enum kind kind)
{
    return kind == KIND_CERTIFICATE || kind == KIND_CRL || kind == KIND_CERTIFICATE_OR_CRL ||
           kind == KIND_OCSP || kind == KIND_REQUEST;
}

static enum flaw check_fields(struct reading *reading, struct der body)
{
    struct found_time times[2] = {0};
    enum flaw flaw = x509_walk(&sink, reading->kind, body, times);

    reading->start = times[0];
    reading->end = times[1];
    return flaw;
}

/* `parts` are the signed part, the algorithm and the signature. */
static enum flaw check_signed(struct reading *reading, const unsigned char *data, struct der parts)
{
    struct der body, bits;

    if (!der_take(&parts, DER_SEQUENCE, &body))
        return reading->kind == KIND_OCSP ? FLAW_NONE : FLAW_STRUCTURE;
    struct der rest = parts;

    x509_note_part(PART_SIGNATURE, parts);
    if (der_take(&rest, DER_SEQUENCE, NULL) && der_take(&rest, V_ASN1_BIT_STRING, &bits)) {
        reading->signature = (int)(bits.next - data);
        reading->signature_end = (int)(bits.end - data);
    }
    if (reading->kind == KIND_OCSP)
        return FLAW_NONE;
    if (reading->kind == KIND_CERTIFICATE_OR_CRL)
        return FLAW_STRUCTURE;
    enum flaw flaw = reading->kind == KIND_REQUEST ? FLAW_NONE : check_fields(reading, body);

    return flaw != FLAW_NONE || x509_is_algorithm_and_bits(parts) ? flaw : FLAW_SIGNATURE;
}

/* `rest` is what follows the element. */
static enum flaw check(struct reading *reading, const unsigned char *data, struct der content,
                       struct der rest)
{
    if (is_signed(reading->kind))
        return check_signed(reading, data, content);
    if (reading->kind != KIND_TBS_CERTIFICATE)
        return FLAW_NONE;
    enum flaw flaw = check_fields(reading, content);

    if (flaw != FLAW_NONE || der_peek(rest) != DER_SEQUENCE || der_peek(der_enter(rest)) != V_ASN1_OBJECT)
        return flaw;
    /* With an algorithm after it, this is what is left of a certificate. */
    reading->kind = KIND_CERTIFICATE;
    return FLAW_HEADLESS;
}

void EXPORT(x509_read)(struct reading *reading, const unsigned char *data, int size, int is_expected,
                       char *out, int capacity)
{
    struct der der = {data, data + size}, rest = der, content;

    sink_over(&sink, out, capacity);
    der_tally.steps = 0;
    struct head head = identify(der);

    der_tally.doubts = 0;
    *reading = (struct reading){.kind = head.kind, .is_certain = head.is_certain};
    if (head.kind == KIND_NONE && !is_expected) {
        /* Nothing more is worth knowing. */
    } else if (der_take(&rest, DER_ANY, &content)) {
        reading->size = (int)(rest.next - data);
        if (head.is_certain)
            reading->flaw = check(reading, data, content, rest);
        int counts_only_if_sound = reading->kind == KIND_TBS_CERTIFICATE || reading->kind == KIND_REQUEST;

        /* It is whole, so it was not for a lack of bytes that the head showed too little. */
        if (!head.is_certain || (counts_only_if_sound && reading->flaw != FLAW_NONE))
            *reading =
                (struct reading){.kind = is_expected ? identify_other(der_peek(der), content) : KIND_NONE,
                                 .size = reading->size};
    } else {
        reading->kind = head.kind == KIND_NONE ? KIND_OTHER_DER : head.kind;
        reading->flaw = FLAW_CUT_OFF;
        reading->size = (int)der_whole_size(der);
    }
    reading->is_exact = der_tally.doubts == 0;
    reading->text_size = sink.length;
    reading->steps = der_tally.steps;
}
