/* What ties a certificate to others, and limits them. These records follow those of details/details.h. */
#pragma once

#include "details/details.h"

SHARED enum link {
    /* The forms of a GeneralName, in the order of their tags. Each is a member of the list that began last.
     */
    LINK_OTHER_NAME = DETAIL_COUNT, /* its type */
    LINK_EMAIL,
    LINK_DNS,
    LINK_X400,
    LINK_DIRECTORY, /* empty: its sets follow */
    LINK_EDI_PARTY,
    LINK_URI,
    LINK_ADDRESS,
    LINK_REGISTERED_ID,
    LINK_MAILBOX,   /* RFC 8398's address in UTF-8, which constraints on mail apply to */
    LINK_MALFORMED, /* an attribute that OpenSSL refuses under any constraints */
    /* Each of these is empty, and begins a list of names. */
    LINK_SUBJECT,
    LINK_ISSUER,
    LINK_SUBJECT_EMAILS,
    LINK_SUBJECT_HOSTS, /* the common names that look like DNS names */
    LINK_ALT_NAMES,
    LINK_AUTHORITY_ISSUERS,
    LINK_PERMITTED,
    LINK_EXCLUDED,
    /* These belong to the last name. */
    LINK_SET,   /* empty: its attributes follow */
    LINK_TYPE,  /* an attribute's */
    LINK_VALUE, /* a tag, and the content in the form that X509_NAME_cmp compares */
    LINK_RANGE, /* the subtree has a minimum or a maximum */
    /* Whole elements. */
    LINK_SIGNED,
    LINK_SIGNED_ALGORITHM,
    LINK_OUTER_ALGORITHM,
    LINK_SIGNATURE,
    LINK_KEY_ALGORITHM,
    LINK_KEY,
    /* The content of an element. */
    LINK_VERSION,
    LINK_SERIAL,
    LINK_AUTHORITY_SERIAL,
    LINK_NETSCAPE_TYPE,
    LINK_POLICY,
    LINK_MAPPING,
    LINK_EXPLICIT_POLICY, /* how many more certificates may stand before a policy is required */
    LINK_COUNT,
};

/* details_print, and then the links. */
int links_print(char *out, int capacity, const unsigned char *data, int size);
