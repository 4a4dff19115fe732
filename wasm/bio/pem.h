#pragma once

#include <openssl/err.h>
#include <openssl/pemerr.h>

#include "runtime/exports.h"

SHARE(ERR_LIB_PEM);
SHARE(PEM_R_NO_START_LINE);
SHARE(PEM_R_BAD_END_LINE);
SHARE(PEM_R_BAD_BASE64_DECODE);

/* What PEM_read_bio gives. */
SHARED struct pem {
    char *label;
    char *header;
    unsigned char *data;
    long length;
};

/* Reads the one block that `text` holds. For some flaws OpenSSL returns 0 and raises nothing. */
int pem_read(struct pem *out, const char *text, int size);
int pem_holds_nul(const char *text, int size);
void pem_release(struct pem *pem);
