/* A certificate's details and host names, by OpenSSL's own decoders. An answer is empty if it refuses the
 * input. */
#include <openssl/x509v3.h>
#include <string.h>

#include "oracle.h"

/* Each fact is two fields: its name, and what has been printed to `out`. */
static BIO *out;

static void put_fact(const char *name)
{
    put_bytes(name, (long)strlen(name));
    put_printed(out);
}

static void put_hex(const char *name, const unsigned char *data, int size)
{
    for (int i = 0; i < size; i++)
        BIO_printf(out, i > 0 ? ":%02X" : "%02X", data[i]);
    put_fact(name);
}

static void put_url(const char *name, const GENERAL_NAME *url)
{
    if (url->type != GEN_URI)
        return;
    BIO_write(out, url->d.ia5->data, url->d.ia5->length);
    put_fact(name);
}

static void basic_constraints(void *decoded)
{
    const BASIC_CONSTRAINTS *constraints = decoded;

    if (constraints->ca)
        put_fact("isCa");
    if (constraints->pathlen != NULL) {
        BIO_puts(out, i2s_ASN1_INTEGER(NULL, constraints->pathlen));
        put_fact("pathLength");
    }
}

static void key_usage(void *bits)
{
    for (int bit = 0; bit < 9; bit++)
        BIO_printf(out, "%d", ASN1_BIT_STRING_get_bit(bits, bit));
    put_fact("keyUsage");
}

static void extended_key_usage(void *list)
{
    char dotted[1024];

    for (int i = 0; i < sk_ASN1_OBJECT_num((EXTENDED_KEY_USAGE *)list); i++) {
        OBJ_obj2txt(dotted, sizeof(dotted), sk_ASN1_OBJECT_value((EXTENDED_KEY_USAGE *)list, i), 1);
        BIO_printf(out, i > 0 ? " %s" : "%s", dotted);
    }
    put_fact("extendedKeyUsage");
}

static void subject_key_id(void *id)
{
    put_hex("subjectKeyId", ASN1_STRING_get0_data(id), ASN1_STRING_length(id));
}

static void authority_key_id(void *decoded)
{
    const ASN1_OCTET_STRING *id = ((AUTHORITY_KEYID *)decoded)->keyid;

    if (id != NULL)
        put_hex("authorityKeyId", id->data, id->length);
}

static void authority_info_access(void *decoded)
{
    AUTHORITY_INFO_ACCESS *list = decoded;

    for (int i = 0; i < sk_ACCESS_DESCRIPTION_num(list); i++) {
        const ACCESS_DESCRIPTION *access = sk_ACCESS_DESCRIPTION_value(list, i);
        int method = OBJ_obj2nid(access->method);

        if (method == NID_ad_OCSP || method == NID_ad_ca_issuers)
            put_url(method == NID_ad_OCSP ? "ocspUrls" : "caIssuerUrls", access->location);
    }
}

static void distribution_points(void *decoded)
{
    CRL_DIST_POINTS *list = decoded;

    for (int i = 0; i < sk_DIST_POINT_num(list); i++) {
        const DIST_POINT_NAME *name = sk_DIST_POINT_value(list, i)->distpoint;

        for (int j = 0; name != NULL && name->type == 0 && j < sk_GENERAL_NAME_num(name->name.fullname); j++)
            put_url("crlUrls", sk_GENERAL_NAME_value(name->name.fullname, j));
    }
}

static void put_extension(X509 *certificate, int nid, void (*put)(void *decoded))
{
    int found;
    void *decoded = X509_get_ext_d2i(certificate, nid, &found, NULL);

    if (decoded != NULL && put != NULL)
        put(decoded);
    if (decoded == NULL && found != -1) {
        BIO_puts(out, OBJ_nid2sn(nid));
        put_fact("refused");
    }
}

static void put_key(X509 *certificate)
{
    const EVP_PKEY *key = X509_get0_pubkey(certificate);
    ASN1_OBJECT *algorithm;
    char curve[80];

    X509_PUBKEY_get0_param(&algorithm, NULL, NULL, NULL, X509_get_X509_PUBKEY(certificate));
    i2a_ASN1_OBJECT(out, algorithm);
    put_fact("algorithm");
    if (key == NULL)
        return;
    int is_curve = OBJ_obj2nid(algorithm) == NID_X9_62_id_ecPublicKey;

    if (is_curve && EVP_PKEY_get_group_name(key, curve, sizeof(curve), NULL)) {
        BIO_puts(out, curve);
        put_fact("curve");
    }
    if (is_curve || EVP_PKEY_is_a(key, "RSA") || EVP_PKEY_is_a(key, "RSA-PSS") || EVP_PKEY_is_a(key, "DSA")) {
        BIO_printf(out, "%d", EVP_PKEY_get_bits(key));
        put_fact("bits");
    }
}

static void put_details(X509 *certificate)
{
    unsigned char digest[EVP_MAX_MD_SIZE];
    const X509_ALGOR *signature;
    unsigned size;

    put_key(certificate);
    X509_get0_signature(NULL, &signature, certificate);
    i2a_ASN1_OBJECT(out, signature->algorithm);
    put_fact("signatureAlgorithm");
    X509_digest(certificate, EVP_sha1(), digest, &size);
    put_hex("sha1Fingerprint", digest, (int)size);
    X509_digest(certificate, EVP_sha256(), digest, &size);
    put_hex("sha256Fingerprint", digest, (int)size);
    put_extension(certificate, NID_basic_constraints, basic_constraints);
    put_extension(certificate, NID_key_usage, key_usage);
    put_extension(certificate, NID_ext_key_usage, extended_key_usage);
    put_extension(certificate, NID_subject_key_identifier, subject_key_id);
    put_extension(certificate, NID_authority_key_identifier, authority_key_id);
    put_extension(certificate, NID_subject_alt_name, NULL);
    put_extension(certificate, NID_info_access, authority_info_access);
    put_extension(certificate, NID_crl_distribution_points, distribution_points);
}

/* Takes an algorithm's name, and after a space a curve's. Answers: a certificate with a new key of that kind.
 */
static void make_certificate(char *name)
{
    char *curve = strchr(name, ' ');
    X509 *certificate = X509_new();
    EVP_PKEY *key = NULL, *parameters = NULL;
    unsigned char *der = NULL;

    if (curve != NULL)
        *curve++ = '\0';
    EVP_PKEY_CTX *maker = EVP_PKEY_CTX_new_from_name(NULL, name, NULL);

    if (strcmp(name, "DSA") == 0 && EVP_PKEY_paramgen_init(maker) && EVP_PKEY_paramgen(maker, &parameters))
        maker = EVP_PKEY_CTX_new(parameters, NULL);
    EVP_PKEY_keygen_init(maker);
    if (curve != NULL)
        EVP_PKEY_CTX_set_group_name(maker, curve);
    EVP_PKEY_keygen(maker, &key);
    X509_set_pubkey(certificate, key);
    X509_gmtime_adj(X509_getm_notBefore(certificate), 0);
    X509_gmtime_adj(X509_getm_notAfter(certificate), 0);
    /* A key that only agrees on secrets can't sign. */
    if (X509_sign(certificate, key, NULL) <= 0)
        X509_sign(certificate, EVP_PKEY_Q_keygen(NULL, NULL, "ED25519"), NULL);
    int size = i2d_X509(certificate, &der);

    put_bytes(der, size);
}

int answer_details(const struct question *question)
{
    const unsigned char *rest = question->data;

    if (asks(question, "makeCertificate")) {
        make_certificate((char *)question->data);
        return 1;
    }
    if (!asks(question, "details") && !asks(question, "host"))
        return 0;
    X509 *certificate = d2i_X509(NULL, &rest, question->size);

    out = out != NULL ? out : BIO_new(BIO_s_mem());
    if (certificate != NULL && asks(question, "details")) {
        put_details(certificate);
    } else if (certificate != NULL) {
        /* The host follows the certificate. X509_check_ip_asc says -2 of what is no address. */
        int result = X509_check_ip_asc(certificate, (const char *)rest, 0);

        put_number(result != -2 ? result
                                : X509_check_host(certificate, (const char *)rest, 0,
                                                  (unsigned)question->first, NULL));
    }
    X509_free(certificate);
    return 1;
}
