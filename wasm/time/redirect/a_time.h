/*
 * Included ahead of OpenSSL's a_time.c. Its printing goes through time_format.h, and the compiler
 * makes copies of its code for the two forms that certificates hold. Knowing the type and the length,
 * it unrolls the parsing loop and drops what can't happen.
 */
#include "time/asn1_time.h"

/* A hint, which only the two copies take: the general code is kept small, and shares one parser. */
inline int ossl_asn1_time_to_tm(struct tm *fields, const ASN1_TIME *time);
__attribute__((always_inline, minsize)) int ossl_asn1_time_print_ex(BIO *bio, const ASN1_TIME *time,
                                                                    unsigned long flags);
__attribute__((noinline, minsize)) int ASN1_TIME_print_ex(BIO *bio, const ASN1_TIME *time,
                                                          unsigned long flags);

INLINED int print_known(BIO *bio, int type, int length)
{
    ASN1_TIME time = {.length = length, .type = type, .data = time_scratch.text};

    return ossl_asn1_time_print_ex(bio, &time, ASN1_DTFLGS_RFC822) > 0;
}

int print_utc_time(BIO *bio)
{
    return print_known(bio, V_ASN1_UTCTIME, UTC_TIME_LENGTH);
}

int print_generalized_time(BIO *bio)
{
    return print_known(bio, V_ASN1_GENERALIZEDTIME, GENERALIZED_TIME_LENGTH);
}

#define BIO_printf time_printf
#define BIO_snprintf time_snprintf
