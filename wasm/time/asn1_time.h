#pragma once

#include "time/sink.h"
#include "time/time_format.h"

#include <openssl/asn1.h>

/* With seconds, no fraction, and Z for the zone. */
#define UTC_TIME_LENGTH 13
#define GENERALIZED_TIME_LENGTH 15

SHARE(V_ASN1_UTCTIME);
SHARE(V_ASN1_GENERALIZEDTIME);
SHARE(ASN1_DTFLGS_RFC822);
SHARE(ASN1_DTFLGS_ISO8601);
SHARE(TIME_TEXT_MAX);

/* Where the wrapper puts times and finds results. */
SHARED struct time_scratch {
    int days, seconds;
    unsigned char text[TIME_PRINTED_MAX];
    unsigned char other[TIME_PRINTED_MAX]; /* the second time of time_diff */
    char printed[TIME_PRINTED_MAX];
};
extern struct time_scratch time_scratch;

/* `type` is V_ASN1_UTCTIME, V_ASN1_GENERALIZEDTIME or 0 to tell by the text; `length` is the text's. */
int time_print(int type, int length, int flags);
int time_check(int type, int length);
int time_unwrap_der(int length);
int time_from_fields(int year, int month, int day, int hour, int minute, int second);
int time_add(int type, int length, int days, int seconds, int generalized);
void time_diff(int from_type, int from_length, int to_type, int to_length);

/* ASN1_TIME_print of time_scratch.text, which has that type's usual length. See redirect/a_time.h. */
int print_utc_time(BIO *bio);
int print_generalized_time(BIO *bio);
