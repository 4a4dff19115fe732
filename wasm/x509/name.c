/*
 * Distinguished names. X509_NAME_print_ex would bring in the template decoder and OpenSSL's whole
 * table of objects, so the name is walked here and its strings go to ASN1_STRING_print_ex.
 */
#include <openssl/x509.h>
#include <string.h>

#include "x509/oid.h"
#include "x509/x509.h"

/* OpenSSL's limit too. */
#define LONGEST_NAME (1024 * 1024)
#define STRING_FLAGS (ASN1_STRFLGS_RFC2253 & ~ASN1_STRFLGS_ESC_MSB)

/* A bit for each tag that OpenSSL takes as a value: BIT STRING, 7-9, 11-16, 18-20, 22 and 28-30. */
#define VALUE_TAGS 0x705dfb88U

struct attribute {
    struct der type, element, value;
    int starts_set;
};

/* a_strex.c's i2d_ASN1_TYPE. A SEQUENCE is held whole, as OpenSSL holds it; the rest as content. */
int name_encode_value(const ASN1_TYPE *value, unsigned char **out)
{
    const ASN1_STRING *string = value->value.asn1_string;
    int whole = string->type == V_ASN1_SEQUENCE;

    if (out != NULL) {
        if (!whole)
            ASN1_put_object(out, 0, string->length, string->type, V_ASN1_UNIVERSAL);
        memcpy(*out, string->data, (size_t)string->length);
        *out += string->length;
    }
    return whole ? string->length : ASN1_object_size(0, string->length, string->type);
}

const char *name_tag_text(int tag)
{
    (void)tag;
    __builtin_trap();
}

/* Whether OpenSSL would print it as it is. Most values are such, and OpenSSL writes byte by byte. */
static int is_plain(int tag, struct der value)
{
    if (tag != V_ASN1_PRINTABLESTRING && tag != V_ASN1_UTF8STRING && tag != V_ASN1_IA5STRING)
        return 0;
    for (const unsigned char *c = value.next; c < value.end; c++) {
        int letter = (*c | 0x20) >= 'a' && (*c | 0x20) <= 'z';
        int inner_space = *c == ' ' && c != value.next && c != value.end - 1;

        if (!letter && !(*c >= '-' && *c <= ':') && !inner_space)
            return 0;
    }
    return 1;
}

/* OpenSSL checks this when it loads a name. Its printer does not, and would leave out what is wrong. */
static int is_well_formed(int tag, struct der value)
{
    int width = tag == V_ASN1_BMPSTRING ? 2 : tag == V_ASN1_UNIVERSALSTRING ? 4 : 0;

    if (tag == V_ASN1_BIT_STRING)
        return der_size(value) > 0 && *value.next < 8;
    if (width == 0 && tag != V_ASN1_UTF8STRING)
        return 1;
    for (int size = width; der_size(value) > 0; value.next += size) {
        unsigned long character = 0;

        if (width == 0)
            size = UTF8_getc(value.next, der_size(value), &character);
        if (size < 0 || size > der_size(value))
            return 0;
        for (int i = 0; i < width; i++)
            character = character << 8 | value.next[i];
        if (UTF8_putc(NULL, 0, character) < 0)
            return 0;
    }
    return 1;
}

static int print_attribute(BIO *out, const struct attribute *attribute)
{
    int identifier = der_peek(attribute->element),
        tag = identifier == DER_SEQUENCE ? V_ASN1_SEQUENCE : identifier;

    if (identifier == V_ASN1_SEQUENCE || tag > 30 || !(VALUE_TAGS >> tag & 1))
        return 0;
    int known = oid_print(out, attribute->type);
    struct der value = tag == V_ASN1_SEQUENCE ? attribute->element : attribute->value;
    ASN1_STRING string = {.length = der_size(value), .type = tag, .data = (unsigned char *)value.next};

    BIO_write(out, "=", 1);
    if (known && is_plain(tag, value))
        return BIO_write(out, string.data, string.length) >= 0;
    unsigned long flags = known ? STRING_FLAGS : STRING_FLAGS | ASN1_STRFLGS_DUMP_ALL;

    return is_well_formed(tag, value) && ASN1_STRING_print_ex(out, &string, flags) >= 0;
}

/* Fills as many of `out` as there is room for. Returns how many the name has, or -1. */
static int list_attributes(struct der name, struct attribute *out, int room)
{
    struct der set, pair;
    struct attribute attribute;
    int count = 0;

    while (der_size(name) > 0) {
        if (!der_take(&name, DER_SET, &set))
            return -1;
        for (attribute.starts_set = 1; der_size(set) > 0; attribute.starts_set = 0, count++) {
            if (!der_take(&set, DER_SEQUENCE, &pair) || !der_take_oid(&pair, &attribute.type))
                return -1;
            attribute.element = pair;
            if (!der_take(&pair, DER_ANY, &attribute.value) || der_size(pair) > 0)
                return -1;
            if (count < room)
                out[count] = attribute;
        }
    }
    return count;
}

int name_print(BIO *out, struct der *der)
{
    enum { USUAL_COUNT = 16 };
    struct attribute usual[USUAL_COUNT], *attributes = usual;
    struct der name;

    if (!der_take(der, DER_SEQUENCE, &name) || der_size(name) > LONGEST_NAME)
        return 0;
    int count = list_attributes(name, usual, USUAL_COUNT);

    if (count > USUAL_COUNT) {
        attributes = OPENSSL_malloc((size_t)count * sizeof(*attributes));
        if (attributes == NULL)
            return 0;
        list_attributes(name, attributes, count);
    }
    /* RFC 2253 lists them last first. */
    while (count > 0 && print_attribute(out, &attributes[count - 1])) {
        if (--count > 0)
            BIO_write(out, attributes[count].starts_set ? "," : "+", 1);
    }
    if (attributes != usual)
        OPENSSL_free(attributes);
    return count == 0;
}
