/* PEM_read_bio and PEM_write_bio. */
#include <openssl/pem.h>
#include <string.h>

#include "oracle.h"

/* The label, header and data of each block up to the first failure, and how much input is left after each. */
static void answer_read(const struct question *question)
{
    BIO *in = BIO_new_mem_buf(question->data, question->size);
    char *label, *header;
    unsigned char *data;
    long size;

    while (PEM_read_bio(in, &label, &header, &data, &size)) {
        put_bytes(label, (long)strlen(label));
        put_bytes(header, (long)strlen(header));
        put_bytes(data, size);
        put_number(BIO_pending(in));
        OPENSSL_free(label);
        OPENSSL_free(header);
        OPENSSL_free(data);
    }
    BIO_free(in);
}

/* The data is a label, a NUL, a header, a NUL, and the bytes to write. */
static void answer_write(const struct question *question)
{
    BIO *out = BIO_new(BIO_s_mem());
    const char *label = (const char *)question->data, *header = label + strlen(label) + 1;
    const unsigned char *data = (const unsigned char *)header + strlen(header) + 1;

    PEM_write_bio(out, label, header, data, question->data + question->size - data);
    put_printed(out);
    BIO_free(out);
}

int answer_pem(const struct question *question)
{
    if (asks(question, "readPem"))
        answer_read(question);
    else if (asks(question, "writePem"))
        answer_write(question);
    else
        return 0;
    return 1;
}
