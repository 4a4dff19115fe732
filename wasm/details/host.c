/*
 * Host names and addresses. X509_check_host needs a decoded X509, so the names are gathered here, and
 * OpenSSL compares each.
 */
#include "time/sink.h"

#include <openssl/x509v3.h>
#include <string.h>

#include "crypto/x509.h"
#include "details/details.h"
#include "details/parts.h"
#include "details/text.h"
#include "x509/oid.h"

#define DNS_NAME DER_IMPLICIT(2)
#define IP_ADDRESS DER_IMPLICIT(7)

/* In redirect/v3_utl.h. */
int host_fits_pattern(const unsigned char *pattern, size_t pattern_size, const unsigned char *host,
                      size_t host_size, unsigned int flags);

static int fits(struct der pattern, struct der host)
{
    /* ".example.com" asks for any name under example.com. */
    unsigned flags = der_size(host) > 1 && *host.next == '.' ? _X509_CHECK_FLAG_DOT_SUBDOMAINS : 0;

    return der_size(pattern) > 0 && host_fits_pattern(pattern.next, (size_t)der_size(pattern), host.next,
                                                      (size_t)der_size(host), flags);
}

/* A wildcard is a whole first label, with two labels or more after it. Unlike OpenSSL's, it covers "a_b". */
static int fits_in_browser(struct der pattern, struct der host)
{
    int size = der_size(pattern);

    if (size > 2 && memcmp(pattern.next, "*.", 2) == 0 && memchr(pattern.next + 2, '.', (size_t)size - 2)) {
        pattern.next++;
        while (der_size(host) > 0 && *host.next != '.')
            host.next++;
    }
    return host_fits_pattern(pattern.next, (size_t)der_size(pattern), host.next, (size_t)der_size(host),
                             X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
}

static int is_same(struct der address, struct der wanted)
{
    return der_size(address) == der_size(wanted) &&
           memcmp(address.next, wanted.next, (size_t)der_size(wanted)) == 0;
}

static struct der alt_names(void)
{
    struct der list = parts[PART_EXTENSIONS], names = {list.end, list.end};
    struct extension extension;

    while (x509_take_extension(&list, &extension)) {
        if (der_equals(extension.oid, OID_SUBJECT_ALT_NAME))
            der_take(&extension.value, DER_SEQUENCE, &names);
    }
    return names;
}

/* Returns 1 if a name of that type matches, 0 if none does, and -1 if there is none. */
static int match_alt_names(int identifier, int (*matches)(struct der, struct der), struct der wanted)
{
    struct der names = alt_names(), name;
    int result = -1;

    for (int next; result < 1 && (next = der_peek(names), der_take(&names, DER_ANY, &name));) {
        if (next == identifier)
            result = matches(name, wanted);
    }
    return result;
}

static int match_common_names(struct der subject, struct der host)
{
    struct attributes rest = {0};
    struct attribute attribute;

    der_take(&subject, DER_SEQUENCE, &rest.sets);
    while (name_next_attribute(&rest, &attribute) > 0) {
        if (!der_equals(attribute.type, OID_COMMON_NAME) || der_size(attribute.value) == 0)
            continue;
        int size;
        unsigned char *text = text_of(&attribute, &size);

        /* OpenSSL gives up at a name that is not text. */
        if (text == NULL)
            return 0;
        int matches = fits((struct der){text, text + size}, host);

        OPENSSL_free(text);
        if (matches)
            return 1;
    }
    return 0;
}

int EXPORT(details_match_host)(const unsigned char *data, int size, const char *host, int is_browser)
{
    unsigned char address[16];
    struct der name = {(const unsigned char *)host, (const unsigned char *)host + strlen(host)};
    int address_size = ossl_a2i_ipadd(address, host);

    if (!find_parts(data, size))
        return -1;
    if (address_size > 0)
        return match_alt_names(IP_ADDRESS, is_same, (struct der){address, address + address_size}) == 1;
    if (is_browser)
        return strchr(host, ':') == NULL && match_alt_names(DNS_NAME, fits_in_browser, name) == 1;
    int result = match_alt_names(DNS_NAME, fits, name);

    return result < 0 ? match_common_names(parts[PART_SUBJECT], name) : result;
}
