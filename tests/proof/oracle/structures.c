/* What OpenSSL's own printers make of a whole structure. An answer is empty if OpenSSL refuses the input. */
#include <openssl/cms.h>
#include <openssl/ocsp.h>
#include <openssl/ts.h>
#include <openssl/x509v3.h>
#include <string.h>

#include "oracle.h"

/* Difference: odd-other-name. OpenSSL prints no list that has one, so it gets the text that we print. */
static void name_odd_types(GENERAL_NAMES *names)
{
    for (int i = 0; i < sk_GENERAL_NAME_num(names); i++) {
        const GENERAL_NAME *name = sk_GENERAL_NAME_value(names, i);
        int nid = name->type == GEN_OTHERNAME ? OBJ_obj2nid(name->d.otherName->type_id) : NID_undef;
        int type = nid == NID_SRVName ? V_ASN1_IA5STRING : V_ASN1_UTF8STRING;
        int has_label = nid == NID_SRVName || nid == NID_ms_upn || nid == NID_XmppAddr ||
                        nid == NID_NAIRealm || nid == NID_id_on_SmtpUTF8Mailbox;

        if (has_label && name->d.otherName->value->type != type) {
            ASN1_STRING *text = ASN1_STRING_type_new(type);

            ASN1_STRING_set(text, "<unsupported>", -1);
            ASN1_TYPE_set(name->d.otherName->value, type, text);
        }
    }
}

/* Answers: the last common name or -1, then the alternative names as `x509 -ext` lists them. */
static void answer_names(BIO *out, const unsigned char *der, int size)
{
    X509 *certificate = d2i_X509(NULL, &der, size);

    if (certificate == NULL)
        return;
    const X509_NAME *subject = X509_get_subject_name(certificate);
    unsigned char *text = NULL;
    int last = -1;

    for (int at = -1; (at = X509_NAME_get_index_by_NID(subject, NID_commonName, at)) >= 0;)
        last = at;
    int length =
        last < 0 ? -1
                 : ASN1_STRING_to_UTF8(&text, X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, last)));

    if (length < 0)
        put_number(-1);
    else
        put_bytes(text, length);
    OPENSSL_free(text);
    for (int at = -1; (at = X509_get_ext_by_NID(certificate, NID_subject_alt_name, at)) >= 0;) {
        GENERAL_NAMES *names = X509V3_EXT_d2i(X509_get_ext(certificate, at));

        name_odd_types(names);
        STACK_OF(CONF_VALUE) *values = names == NULL ? NULL : i2v_GENERAL_NAMES(NULL, names, NULL);

        for (int i = 0; i < sk_CONF_VALUE_num(values); i++) {
            BIO_printf(out, "%s:%s", sk_CONF_VALUE_value(values, i)->name,
                       sk_CONF_VALUE_value(values, i)->value);
            put_printed(out);
        }
    }
    X509_free(certificate);
}

static void print_structure(BIO *out, const struct question *question)
{
    const unsigned char *der = question->data;

    if (asks(question, "printCrl"))
        X509_CRL_print(out, d2i_X509_CRL(NULL, &der, question->size));
    else if (asks(question, "printOcsp"))
        OCSP_RESPONSE_print(out, d2i_OCSP_RESPONSE(NULL, &der, question->size), 0);
    else if (asks(question, "printReply"))
        TS_RESP_print_bio(out, d2i_TS_RESP(NULL, &der, question->size));
    else if (asks(question, "printCms"))
        CMS_ContentInfo_print_ctx(out, d2i_CMS_ContentInfo(NULL, &der, question->size), 0, NULL);
    else
        ASN1_parse(out, der, question->size, 0);
    put_printed(out);
}

int answer_structure(const struct question *question)
{
    int is_print = strncmp(question->verb, "print", 5) == 0;

    if (!is_print && !asks(question, "names"))
        return 0;
    BIO *out = BIO_new(BIO_s_mem());

    if (is_print)
        print_structure(out, question);
    else
        answer_names(out, question->data, question->size);
    BIO_free(out);
    return 1;
}
