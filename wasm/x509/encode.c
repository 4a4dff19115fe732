/*
 * Writes a certificate as i2d_X509 does. That keeps the signed part as it came, and encodes the rest anew,
 * so that nobody can change a fingerprint without breaking the signature.
 */
#include "time/sink.h"

#include "x509/reader.h"

static void put(BIO *out, struct der bytes)
{
    sink_put(out, bytes.next, der_size(bytes));
}

static void put_header(BIO *out, int identifier, int length)
{
    unsigned char header[8], *end = header;

    ASN1_put_object(&end, identifier == DER_SEQUENCE, length, identifier & DER_LONG_TAG, V_ASN1_UNIVERSAL);
    put(out, (struct der){header, end});
}

/* Copies the next element. OpenSSL holds the universal primitives decoded, and all else as it came. */
static void put_element(BIO *out, struct der *der)
{
    struct der element = *der, content;
    int identifier = der_peek(*der);

    if (!der_take(der, DER_ANY, &content))
        return;
    if (identifier >= DER_LONG_TAG) {
        put(out, (struct der){element.next, der->next});
        return;
    }
    put_header(out, identifier, der_size(content));
    if (identifier == V_ASN1_BIT_STRING && der_size(content) > 0) {
        /* The bits that the first byte calls unused are cleared. With no bits, so is that byte. */
        unsigned char last = der_size(content) == 1 ? 0 : content.end[-1] & 0xff << (*content.next & 7);

        put(out, (struct der){content.next, content.end - 1});
        sink_put(out, &last, 1);
    } else {
        put(out, content);
    }
}

/* The sizes of the content of the certificate, and of its algorithm. */
struct sizes {
    int certificate, algorithm;
};

static COLD struct sizes put_certificate(struct sink *out, struct der parts, struct sizes given)
{
    struct der algorithm = parts;

    put_header(&out->bio, DER_SEQUENCE, given.certificate);
    int certificate_start = out->length;

    put_element(&out->bio, &parts);
    der_take(&parts, DER_SEQUENCE, &algorithm);
    put_header(&out->bio, DER_SEQUENCE, given.algorithm);
    int algorithm_start = out->length;

    put_element(&out->bio, &algorithm);
    put_element(&out->bio, &algorithm);
    int algorithm_size = out->length - algorithm_start;

    put_element(&out->bio, &parts);
    return (struct sizes){out->length - certificate_start, algorithm_size};
}

int EXPORT(x509_encode)(char *out, int capacity, const unsigned char *data, int size)
{
    static struct sink sink;
    struct der der = {data, data + size};
    struct sizes sizes = {0, 0};

    /* The first pass learns the algorithm's size, and the second the certificate's. */
    for (int pass = 1; pass <= 3; pass++) {
        sink_over(&sink, out, pass == 3 ? capacity : 0);
        sizes = put_certificate(&sink, der_enter(der), sizes);
    }
    return sink.length;
}
