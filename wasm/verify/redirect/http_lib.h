/* Included ahead of OpenSSL's http_lib.c, of which only OSSL_parse_url is used: spares it scanf and printf.
 */
#include <stdio.h>

#include "verify/redirect/quiet.h"

/* It scans only "%u", and refuses a port above 65535. */
static int scan_port(const char *text, unsigned *port)
{
    const char *next = text;

    for (*port = 0; *next >= '0' && *next <= '9' && *port <= 65535; next++)
        *port = 10 * *port + (unsigned)(*next - '0');
    return next > text;
}

#undef sscanf
#define sscanf(text, format, port) scan_port(text, (unsigned *)(port))
/* For the path, which is never asked for. */
#define BIO_snprintf(...) __builtin_trap()
