#pragma once

#include "runtime/der.h"

/* What a DER element is. */
SHARED enum kind {
    KIND_NONE,
    /* These have dates, or hold objects that have. One that can't be read is reported. */
    KIND_CERTIFICATE,
    KIND_CRL,
    KIND_CERTIFICATE_OR_CRL, /* it breaks off before the two differ */
    KIND_SIGNED_DATA,
    KIND_OCSP, /* a BasicOCSPResponse */
    KIND_PKCS12,
    /* These count only when they are whole and sound. */
    KIND_TBS_CERTIFICATE, /* the part of a certificate that is signed, alone */
    KIND_REQUEST,
    /* These are only named. */
    KIND_ENCRYPTED, /* a CMS envelope, as in encrypted mail */
    KIND_OTHER_CMS,
    KIND_ATTRIBUTE_CERTIFICATE,
    KIND_OCSP_ERROR,
    KIND_KEY,
    KIND_OTHER_DER,
};

struct head {
    enum kind kind;
    /* If not, the bytes merely ended before they could show it to be anything else. */
    int is_certain;
};

/* What begins here, of the kinds up to KIND_ATTRIBUTE_CERTIFICATE. It may be cut off. */
struct head identify(struct der der);

/* What a whole element is that `identify` does not know: KIND_NONE unless it is well-formed. */
enum kind identify_other(int identifier, struct der content);
