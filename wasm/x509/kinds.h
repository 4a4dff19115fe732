#pragma once

#include "runtime/exports.h"
#include "x509/der.h"

/* What a stretch of the input is. */
SHARED enum kind {
    KIND_NONE,
    /* These are read, and can be damaged. */
    KIND_CERTIFICATE,
    KIND_CRL,
    KIND_CERTIFICATE_OR_CRL, /* it breaks off before the two differ */
    KIND_SIGNED_DATA,
    KIND_OCSP, /* a BasicOCSPResponse */
    /* These are only named, when nothing that is wanted is found. */
    KIND_OTHER_CMS,
    KIND_ATTRIBUTE_CERTIFICATE,
    KIND_REQUEST,
    KIND_KEY,
    KIND_PKCS12,
    KIND_OTHER_DER,
    KIND_OTHER_PEM,
    KIND_COMMENTED_OUT,
    /* These refuse the whole input. */
    KIND_ZIP,
    KIND_GZIP,
    KIND_TOO_DEEP,
};

static inline int is_readable(enum kind kind)
{
    return kind >= KIND_CERTIFICATE && kind <= KIND_OCSP;
}

struct head {
    enum kind kind;
    /* If not, the bytes merely ended before they could show it to be anything else. */
    int is_certain;
};

/* What begins here, of the kinds up to KIND_ATTRIBUTE_CERTIFICATE. It may be cut off. Takes constant time. */
struct head identify(struct der der);

/* What a whole element is that `identify` does not know: KIND_OTHER_DER, if nothing more is known. */
enum kind identify_other(struct der element);

/* KIND_CERTIFICATE or KIND_CRL if such an object's pair of dates begins at `der`, given the byte two before.
 */
enum kind identify_dates(struct der der, int two_before);
