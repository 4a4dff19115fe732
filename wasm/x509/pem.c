/* Decodes the base64 of a PEM block with EVP_DecodeBlock, which takes no white space inside its text. */
#include "bio/base64_blocks.h"
#include "runtime/exports.h"
#include "x509/x509.h"

/* The wrapper has cut the padding off: EVP_DecodeBlock would read "=" anywhere as a zero. */
int EXPORT(pem_decode)(unsigned char *text, int size, unsigned char *work)
{
    int count = copy_without_spaces(work, text, size), padded = count;

    while (padded % 4 != 0)
        work[padded++] = 'A';
    return EVP_DecodeBlock(text, work, padded) == padded / 4 * 3 ? count / 4 * 3 + count % 4 * 3 / 4 : -1;
}
