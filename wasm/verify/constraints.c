#include "verify/constraints.h"

#include <string.h>

/* v3_ncons.c's ossl_a2ulabel, less the decoding of "xn--" labels, which would bring in OpenSSL's packet
 * writer. */
int copy_unless_punycode(const char *domain, char *out, size_t room)
{
    size_t size = strlen(domain) + 1;

    for (const char *rest = domain; *rest != '\0'; rest++) {
        if (strncmp(rest, "xn--", 4) == 0)
            return 0;
    }
    return size <= room && memcpy(out, domain, size);
}

int EXPORT(constraints_compare)(enum link form, unsigned char *name, int name_size, unsigned char *base,
                                int base_size)
{
    return compare_with_base(form, &(ASN1_STRING){.length = name_size, .data = name},
                             &(ASN1_STRING){.length = base_size, .data = base});
}
