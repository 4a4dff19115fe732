/*
 * ASN.1 times, with no allocation. Everything goes through struct tm and day counts, because
 * time_t has only 32 bits in older Emscripten.
 */
#include "time/asn1_time.h"

#include <string.h>

#include "crypto/asn1/asn1_local.h"

#define DAYS_IN_2000_YEARS (5 * 146097)

struct time_scratch time_scratch;

struct time_scratch *EXPORT(time_scratch_address)(void)
{
    return &time_scratch;
}

/* Chooses the type as ASN1_TIME_set_string does (UTCTime if it can be), without its copy. */
static ASN1_TIME staged_time(unsigned char *text, int type, int length)
{
    ASN1_TIME time = {.length = length, .type = type, .data = text};

    if (type == 0) {
        time.type = V_ASN1_UTCTIME;
        /* With Z for its zone a UTCTime has one length, too short for a GeneralizedTime. */
        int zulu = length > 0 && time.data[length - 1] == 'Z';

        if (zulu ? length != UTC_TIME_LENGTH : !ASN1_UTCTIME_check(&time))
            time.type = V_ASN1_GENERALIZEDTIME;
    }
    return time;
}

/* Returns the length of the text in time_scratch.printed, or -1 for a bad time. */
int EXPORT(time_print)(int type, int length, int flags)
{
    /* Static, to spare each print the zeroing. */
    static struct sink sink;
    BIO *bio = sink_over(&sink, time_scratch.printed, TIME_PRINTED_MAX);
    ASN1_TIME time = staged_time(time_scratch.text, type, length);
    int is_default = flags == ASN1_DTFLGS_RFC822, is_printed;

    if (is_default && time.type == V_ASN1_UTCTIME && length == UTC_TIME_LENGTH)
        is_printed = print_utc_time(bio);
    else if (is_default && time.type == V_ASN1_GENERALIZEDTIME && length == GENERALIZED_TIME_LENGTH)
        is_printed = print_generalized_time(bio);
    else
        is_printed = ASN1_TIME_print_ex(bio, &time, (unsigned long)flags);
    return is_printed ? sink.length : -1;
}

/* Returns the time's type, or 0. Stricter than ASN1_TIME_check, which passes some that can't be printed. */
int EXPORT(time_check)(int type, int length)
{
    ASN1_TIME time = staged_time(time_scratch.text, type, length);
    struct tm fields;

    return ossl_asn1_time_to_tm(&fields, &time) ? time.type : 0;
}

/* Replaces a DER element by its text. Returns the text's length, or -1 unless it is one whole element. */
int EXPORT(time_unwrap_der)(int length)
{
    unsigned char *element = time_scratch.text;
    const unsigned char *text = element;
    long text_length;
    int tag, tag_class;

    if (ASN1_get_object(&text, &text_length, &tag, &tag_class, length) != 0 ||
        text + text_length != element + length)
        return -1;
    memmove(element, text, (size_t)text_length);
    return (int)text_length;
}

static int stage_fields(struct tm *fields, int type)
{
    /* ASN1_STRING_set reallocates only a string that is shorter than it needs. */
    ASN1_TIME time = {.length = TIME_TEXT_MAX, .data = time_scratch.text};

    return ossl_asn1_time_from_tm(&time, fields, type) != NULL ? time.length : -1;
}

/* Writes the RFC 5280 text to the scratch area and returns its length. `month` counts from 0. */
int EXPORT(time_from_fields)(int year, int month, int day, int hour, int minute, int second)
{
    struct tm fields = {.tm_year = year - 1900,
                        .tm_mon = month,
                        .tm_mday = day,
                        .tm_hour = hour,
                        .tm_min = minute,
                        .tm_sec = second};

    return stage_fields(&fields, V_ASN1_UNDEF);
}

/* Replaces the text by the later time, in UTC. Returns its length, or -1 outside years 0 to 9999. */
int EXPORT(time_add)(int type, int length, int days, int seconds, int generalized)
{
    ASN1_TIME time = staged_time(time_scratch.text, type, length);
    struct tm fields;

    if (!ossl_asn1_time_to_tm(&fields, &time))
        return -1;
    if (!OPENSSL_gmtime_adj(&fields, days, seconds)) {
        /* OpenSSL stops at 1900, but the calendar repeats: work 2000 years later. */
        if (!OPENSSL_gmtime_adj(&fields, days + DAYS_IN_2000_YEARS, seconds) || fields.tm_year < 100)
            return -1;
        fields.tm_year -= 2000;
    }
    return stage_fields(&fields, generalized ? V_ASN1_GENERALIZEDTIME : V_ASN1_UNDEF);
}

/* From `other` to `text`, both valid. This is ASN1_TIME_diff less its reading of the clock. */
void EXPORT(time_diff)(int from_type, int from_length, int to_type, int to_length)
{
    ASN1_TIME from = staged_time(time_scratch.other, from_type, from_length),
              to = staged_time(time_scratch.text, to_type, to_length);
    struct tm from_fields, to_fields;

    if (ossl_asn1_time_to_tm(&from_fields, &from) && ossl_asn1_time_to_tm(&to_fields, &to))
        OPENSSL_gmtime_diff(&time_scratch.days, &time_scratch.seconds, &from_fields, &to_fields);
}
