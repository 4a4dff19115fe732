/* Names in the form in which OpenSSL compares them. Its own x509_name_canon needs the template decoder. */
#include "time/sink.h"

#include "verify/names.h"

#include "crypto/ctype.h"
#include "details/decoding.h"
#include "details/records.h"
#include "details/text.h"
#include "verify/constraints.h"
#include "x509/oid.h"

#define OID_EMAIL_ADDRESS "\x2a\x86\x48\x86\xf7\x0d\x01\x09\x01"
#define OID_MAILBOX "\x2b\x06\x01\x05\x05\x07\x08\x09"

/* " Example  CA" becomes "example ca". Letters and spaces beyond ASCII stay as they are. */
static int fold(unsigned char *text, int size)
{
    int length = 0;

    for (int i = 0; i < size; i++) {
        if (!ossl_isspace(text[i]))
            text[length++] = (unsigned char)ossl_tolower(text[i]);
        else if (length > 0 && text[length - 1] != ' ')
            text[length++] = ' ';
    }
    return length > 0 && text[length - 1] == ' ' ? length - 1 : length;
}

/* A value that is not text, and a NumericString too, must be the same to the byte. */
static void record_value(const struct attribute *attribute)
{
    unsigned char tag = (unsigned char)der_peek(attribute->element);
    struct der value = attribute->value;
    int size;
    unsigned char *text = tag == V_ASN1_NUMERICSTRING ? NULL : text_of(attribute, &size);

    if (text != NULL) {
        tag = V_ASN1_UTF8STRING;
        value = (struct der){text, text + fold(text, size)};
    }
    sink_put(record_open(LINK_VALUE), &tag, 1);
    sink_put(&records.bio, value.next, der_size(value));
    record_close();
    OPENSSL_free(text);
}

static void record_attribute(const struct attribute *attribute)
{
    if (attribute->starts_set)
        record_mark(LINK_SET);
    record_bytes(LINK_TYPE, attribute->type);
    record_value(attribute);
}

static void record_email(const struct attribute *attribute)
{
    if (der_equals(attribute->type, OID_EMAIL_ADDRESS))
        record_bytes(der_peek(attribute->element) == V_ASN1_IA5STRING ? LINK_EMAIL : LINK_MALFORMED,
                     attribute->value);
}

static void record_host(const struct attribute *attribute)
{
    ASN1_STRING name;
    unsigned char *host = NULL;
    size_t size;

    if (!der_equals(attribute->type, OID_COMMON_NAME))
        return;
    name.data = text_of(attribute, &name.length);
    if (name.data == NULL || !host_in_common_name(&name, &host, &size))
        record_mark(LINK_MALFORMED);
    else if (host != NULL)
        record_bytes(LINK_DNS, (struct der){host, host + size});
    OPENSSL_free(host);
}

static void record_each(enum link mark, struct der name, void (*record)(const struct attribute *))
{
    struct attributes rest = {0};
    struct attribute attribute;

    record_mark(mark);
    der_take(&name, DER_SEQUENCE, &rest.sets);
    while (name_next_attribute(&rest, &attribute) > 0)
        record(&attribute);
}

void record_own_names(struct der subject, struct der issuer)
{
    record_mark(LINK_SUBJECT);
    record_each(LINK_DIRECTORY, subject, record_attribute);
    record_mark(LINK_ISSUER);
    record_each(LINK_DIRECTORY, issuer, record_attribute);
    record_each(LINK_SUBJECT_EMAILS, subject, record_email);
    record_each(LINK_SUBJECT_HOSTS, subject, record_host);
}

int record_general_name(struct der *der)
{
    struct der whole = *der, name, type;
    int form = LINK_OTHER_NAME + (der_peek(whole) & DER_LONG_TAG);

    if (!general_name(der, UNWANTED))
        return 0;
    der_take(&whole, DER_ANY, &name);
    if (form == LINK_DIRECTORY) {
        record_each(LINK_DIRECTORY, name, record_attribute);
        return 1;
    }
    if (form != LINK_OTHER_NAME)
        return record_bytes(form, name);
    der_take_oid(&name, &type);
    if (!der_equals(type, OID_MAILBOX))
        return record_bytes(LINK_OTHER_NAME, type);
    struct der wrapped = der_enter(name);

    /* A mailbox of another string type is left empty, which is no address either. */
    return der_peek(wrapped) == V_ASN1_UTF8STRING ? record_bytes(LINK_MAILBOX, der_enter(wrapped))
                                                  : record_mark(LINK_MAILBOX);
}
