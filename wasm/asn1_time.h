#pragma once

#include "sink.h"
#include "time_format.h"

/* Where the wrapper puts times and finds results. Mirrored in ts/time/scratch.ts. */
struct time_scratch {
    int days, seconds;
    unsigned char text[2][TIME_PRINTED_MAX];
    char printed[TIME_PRINTED_MAX];
};
extern struct time_scratch time_scratch;

/* `type` is V_ASN1_UTCTIME, V_ASN1_GENERALIZEDTIME or 0 to tell by the text; `length` is text[0]'s. */
int time_print(int type, int length, int flags);
int time_print_into(int type, int length, int flags, char *out, int capacity, enum overflow overflow);
int time_check(int type, int length);
int time_unwrap_der(int length);
int time_from_fields(int year, int month, int day, int hour, int minute, int second);
int time_add(int type, int length, int days, int seconds, int generalized);
void time_diff(int from_type, int from_length, int to_type, int to_length);
