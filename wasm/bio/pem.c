/* Reads a PEM block from text that is whole. The wrapper finds that text. */
#include "bio/pem.h"

#include <openssl/pem.h>
#include <string.h>
#include <sys/param.h>

#include "bio/base64/decode.h"

/* pem_lib.c's EVP_DecodeUpdate, which would stop at a "-" and call the rows before it a success. */
int pem_decode_all(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *text,
                   int size)
{
    int before_padding = find_end_of_digits(text, size);

    if (memchr(text + before_padding, '-', (size_t)(size - before_padding)) != NULL)
        return -1;
    *out_size = 0;
    for (int done = 0, piece, decoded; done < size; done += piece, *out_size += decoded) {
        /* The padding and all after it go in one piece, or OpenSSL would forget that the digits have ended.
         */
        piece = done < before_padding ? MIN(before_padding - done, LONGEST_TEXT) : size - done;
        if (decode_in_blocks(context, out + *out_size, &decoded, text + done, piece) < 0)
            return -1;
    }
    return 1;
}

/* JavaScript's search of an array is several times slower. */
int EXPORT(pem_holds_nul)(const char *text, int size)
{
    return memchr(text, 0, (size_t)size) != NULL;
}

/* PEM_FLAG_SECURE would add nothing, since heap.c wipes every block that is freed. */
int EXPORT(pem_read)(struct pem *out, const char *text, int size)
{
    BIO *in = BIO_new_mem_buf(text, size);
    int is_read = in != NULL && PEM_read_bio_ex(in, &out->label, &out->header, &out->data, &out->length,
                                                PEM_FLAG_EAY_COMPATIBLE);

    BIO_free(in);
    return is_read;
}

void EXPORT(pem_release)(struct pem *pem)
{
    OPENSSL_free(pem->label);
    OPENSSL_free(pem->header);
    OPENSSL_free(pem->data);
}
