/* Lists a certificate's details. The reader has judged all but its key's bits and its extensions' values. */
#define OPENSSL_SUPPRESS_DEPRECATED
#include "time/sink.h"

#include <openssl/sha.h>

#include "details/extensions.h"
#include "details/parts.h"
#include "details/records.h"
#include "x509/name.h"
#include "x509/oid.h"

#define OID_RSA "\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01"
#define OID_X500_RSA "\x55\x08\x01\x01"
#define OID_RSA_PSS "\x2a\x86\x48\x86\xf7\x0d\x01\x01\x0a"
#define OID_DSA "\x2a\x86\x48\xce\x38\x04\x01"
#define OID_EC "\x2a\x86\x48\xce\x3d\x02\x01"

static void record_attributes(enum detail detail, struct der name)
{
    struct attributes rest = {0};
    struct attribute attribute;

    der_take(&name, DER_SEQUENCE, &rest.sets);
    while (name_next_attribute(&rest, &attribute) > 0) {
        oid_print_whole(record_open(DETAIL_ATTRIBUTE), attribute.type);
        record_close();
        name_print_unescaped(record_open(detail), &attribute);
        record_close();
    }
}

/* Steps over an AlgorithmIdentifier, and returns its parameters. */
static struct der record_algorithm(enum detail detail, struct der *der, struct der *oid)
{
    struct der algorithm;

    der_take(der, DER_SEQUENCE, &algorithm);
    der_take_oid(&algorithm, oid);
    record_oid(detail, *oid);
    return algorithm;
}

/* RSA's key is a SEQUENCE of two numbers, and DSA's parameters one of three. The modulus comes first. */
static void record_modulus(struct der der, int count)
{
    struct der numbers, modulus;

    if (!der_take(&der, DER_SEQUENCE, &numbers) || !der_take(&numbers, V_ASN1_INTEGER, &modulus))
        return;
    while (der_take(&numbers, V_ASN1_INTEGER, NULL))
        count--;
    if (count == 1 && der_size(numbers) == 0)
        record_bytes(DETAIL_MODULUS, modulus);
}

/* RFC 3279 2.3.5: a curve that is spelt out has a version, a field, its coefficients, a point and its order.
 */
static void record_order(struct der der)
{
    struct der curve, order;

    if (der_take(&der, DER_SEQUENCE, &curve) && der_take(&curve, V_ASN1_INTEGER, NULL) &&
        der_take(&curve, DER_SEQUENCE, NULL) && der_take(&curve, DER_SEQUENCE, NULL) &&
        der_take(&curve, V_ASN1_OCTET_STRING, NULL) && der_take(&curve, V_ASN1_INTEGER, &order))
        record_bytes(DETAIL_MODULUS, order);
}

static void record_key(struct der rest)
{
    const unsigned char *start = rest.next;
    struct der key, oid, bits, curve;

    der_take(&rest, DER_SEQUENCE, &key);
    record_bytes(DETAIL_KEY, (struct der){start, rest.next});
    struct der parameters = record_algorithm(DETAIL_KEY_ALGORITHM, &key, &oid);

    der_take(&key, V_ASN1_BIT_STRING, &bits);
    /* The first byte counts the unused bits. */
    bits.next++;
    /* RFC 4055 3.1: a PSS key's parameters are a SEQUENCE, or absent. With a NULL, OpenSSL loads no key. */
    int suits_pss = der_size(parameters) == 0 || der_peek(parameters) == DER_SEQUENCE;

    if (der_equals(oid, OID_RSA) || der_equals(oid, OID_X500_RSA) ||
        (der_equals(oid, OID_RSA_PSS) && suits_pss))
        record_modulus(bits, 2);
    else if (der_equals(oid, OID_DSA))
        record_modulus(parameters, 3);
    else if (der_equals(oid, OID_EC) && der_take_oid(&parameters, &curve))
        record_oid(DETAIL_CURVE, curve);
    else if (der_equals(oid, OID_EC))
        record_order(parameters);
}

static void record_fingerprints(const unsigned char *data, size_t size)
{
    unsigned char digest[SHA256_DIGEST_LENGTH];
    SHA_CTX sha1;
    SHA256_CTX sha256;

    SHA1_Init(&sha1);
    SHA1_Update(&sha1, data, size);
    SHA1_Final(digest, &sha1);
    record_bytes(DETAIL_SHA1, (struct der){digest, digest + SHA_DIGEST_LENGTH});
    SHA256_Init(&sha256);
    SHA256_Update(&sha256, data, size);
    SHA256_Final(digest, &sha256);
    record_bytes(DETAIL_SHA256, (struct der){digest, digest + SHA256_DIGEST_LENGTH});
}

int EXPORT(details_print)(char *out, int capacity, const unsigned char *data, int size)
{
    struct der oid;

    if (!find_parts(data, size))
        return 0;
    sink_over(&records, out, capacity);
    record_fingerprints(data, (size_t)size);
    record_attributes(DETAIL_SUBJECT_VALUE, parts[PART_SUBJECT]);
    record_attributes(DETAIL_ISSUER_VALUE, parts[PART_ISSUER]);
    record_algorithm(DETAIL_SIGNATURE_ALGORITHM, &parts[PART_SIGNATURE], &oid);
    record_key(parts[PART_KEY]);
    record_extensions(parts[PART_EXTENSIONS]);
    return records.length;
}
