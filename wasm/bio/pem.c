/* PEM blocks, read from text that is whole and written to a sink. The wrapper moves that text. */
#include "time/sink.h"

#include "bio/pem.h"

#include <openssl/pem.h>
#include <string.h>

/* pem_lib.c's EVP_DecodeUpdate, which would stop at a "-" and call the rows before it a success. */
int pem_decode_all(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *text,
                   int size)
{
    return memchr(text, '-', (size_t)size) != NULL ? -1
                                                   : EVP_DecodeUpdate(context, out, out_size, text, size);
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

int EXPORT(pem_write)(const char *label, const char *header, const unsigned char *data, int size, char *out,
                      int capacity)
{
    struct sink sink = {0};

    PEM_write_bio(sink_over(&sink, out, capacity), label, header, data, size);
    return sink.length;
}
