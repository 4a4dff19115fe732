/* Included ahead of OpenSSL's v3_ncons.c: lets us call its comparisons of names, which are static. */
#include <openssl/x509v3.h>
#include <string.h>

#include "verify/constraints.h"
#include "verify/redirect/quiet.h"

/* names.c has converted the common name already, into a block that cn2dnsid may free. */
#define ASN1_STRING_to_UTF8(out, name) (*(out) = (name)->data, (name)->length)
#define ossl_a2ulabel copy_unless_punycode

static int cn2dnsid(ASN1_STRING *name, unsigned char **host, size_t *size);
static int nc_dns(ASN1_IA5STRING *name, ASN1_IA5STRING *base);
static int nc_email(ASN1_IA5STRING *name, ASN1_IA5STRING *base);
static int nc_email_eai(ASN1_TYPE *name, ASN1_IA5STRING *base);
static int nc_ip(ASN1_OCTET_STRING *name, ASN1_OCTET_STRING *base);
static int nc_uri(ASN1_IA5STRING *name, ASN1_IA5STRING *base);

int host_in_common_name(ASN1_STRING *name, unsigned char **host, size_t *size)
{
    return cn2dnsid(name, host, size) == X509_V_OK;
}

int compare_with_base(enum link form, ASN1_STRING *name, ASN1_STRING *base)
{
    switch (form) {
    case LINK_DNS:
        return nc_dns(name, base);
    case LINK_EMAIL:
        return nc_email(name, base);
    case LINK_MAILBOX:
        return nc_email_eai(&(ASN1_TYPE){V_ASN1_UTF8STRING, {.utf8string = name}}, base);
    case LINK_ADDRESS:
        return nc_ip(name, base);
    case LINK_URI:
        return nc_uri(name, base);
    default:
        return X509_V_ERR_UNSUPPORTED_CONSTRAINT_TYPE;
    }
}
