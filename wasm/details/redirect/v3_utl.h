/* Included ahead of OpenSSL's v3_utl.c: lets host.c call its comparison of names, which is static. */
#include <stddef.h>

static int equal_wildcard(const unsigned char *pattern, size_t pattern_size, const unsigned char *host,
                          size_t host_size, unsigned int flags);

int host_fits_pattern(const unsigned char *pattern, size_t pattern_size, const unsigned char *host,
                      size_t host_size, unsigned int flags)
{
    return equal_wildcard(pattern, pattern_size, host, host_size, flags);
}
