/*
 * Distinguished names. X509_NAME_print_ex would bring in the template decoder and OpenSSL's whole
 * table of objects, so the name is walked here and its strings go to ASN1_STRING_print_ex.
 */
#include "time/sink.h"

#include <openssl/x509.h>
#include <string.h>

#include "x509/name.h"
#include "x509/oid.h"

#define STRING_FLAGS (ASN1_STRFLGS_RFC2253 & ~ASN1_STRFLGS_ESC_MSB)

/* A bit for each tag that OpenSSL takes as a value: BIT STRING, 7-9, 11-16, 18-20, 22 and 28-30. */
#define VALUE_TAGS 0x705dfb88U

/* A bit for the space, "(", ")" and "*", and for "-" to ":". */
#define PLAIN_BELOW_64 0x07ffe70100000000U

#define ONE_LINE_SIZE 255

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

/* a_strex.c's BIO_snprintf. Its other formats are for text that is not converted to UTF-8, and ours always
 * is. */
int name_format_escape(char *out, size_t size, const char *format, ...)
{
    va_list arguments;

    if (strcmp(format, "\\%02X") != 0 || size < 4)
        __builtin_trap();
    va_start(arguments, format);
    int byte = va_arg(arguments, int);

    va_end(arguments);
    memcpy(out, (char[]){'\\', HEX_DIGITS[byte >> 4], HEX_DIGITS[byte & 15], 0}, 4);
    return 3;
}

/* Whether OpenSSL would print it as it is. Most values are such, and OpenSSL writes byte by byte. */
static int is_plain(int tag, struct der value)
{
    if (tag != V_ASN1_PRINTABLESTRING && tag != V_ASN1_UTF8STRING && tag != V_ASN1_IA5STRING)
        return 0;
    if (der_size(value) > 0 && (*value.next == ' ' || value.end[-1] == ' '))
        return 0;
    for (const unsigned char *c = value.next; c < value.end; c++) {
        if (!(c[0] < 64 ? PLAIN_BELOW_64 >> *c & 1 : (unsigned)((*c | 0x20) - 'a') < 26))
            return 0;
    }
    return 1;
}

/* OpenSSL checks this when it loads a name. Its printer does not, and would leave out what is wrong. */
static int is_well_formed(int tag, struct der value)
{
    int width = tag == V_ASN1_BMPSTRING ? 2 : tag == V_ASN1_UNIVERSALSTRING ? 4 : 0;

    if (tag == V_ASN1_BIT_STRING) {
        /* OpenSSL clears the unused bits. */
        der_tally.doubts += der_size(value) > 0 && *value.next > 0;
        return der_size(value) > 0 && *value.next < 8;
    }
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

static int print_value(BIO *out, const struct attribute *attribute, unsigned long flags)
{
    int identifier = der_peek(attribute->element),
        tag = identifier == DER_SEQUENCE ? V_ASN1_SEQUENCE : identifier;

    if (identifier == V_ASN1_SEQUENCE || tag > 30 || !(VALUE_TAGS >> tag & 1)) {
        der_tally.doubts++;
        return 0;
    }
    struct der value = tag == V_ASN1_SEQUENCE ? attribute->element : attribute->value;

    if (!sink_is_wanted(out))
        return is_well_formed(tag, value);
    ASN1_STRING string = {.length = der_size(value), .type = tag, .data = (unsigned char *)value.next};

    if (!(flags & ASN1_STRFLGS_DUMP_ALL) && is_plain(tag, value))
        return sink_put(out, string.data, string.length) >= 0;
    return is_well_formed(tag, value) && ASN1_STRING_print_ex(out, &string, flags) >= 0;
}

static int print_attribute(BIO *out, const struct attribute *attribute)
{
    int known = oid_print(out, attribute->type);

    if (sink_is_wanted(out))
        sink_put(out, "=", 1);
    return print_value(out, attribute, known ? STRING_FLAGS : STRING_FLAGS | ASN1_STRFLGS_DUMP_ALL);
}

int name_next_attribute(struct attributes *rest, struct attribute *out)
{
    struct der pair;

    out->starts_set = der_size(rest->set) == 0;
    while (der_size(rest->set) == 0) {
        if (der_size(rest->sets) == 0)
            return 0;
        if (!der_take(&rest->sets, DER_SET, &rest->set))
            return -1;
    }
    if (!der_take(&rest->set, DER_SEQUENCE, &pair) || !der_take_oid(&pair, &out->type))
        return -1;
    out->element = pair;
    return der_take(&pair, DER_ANY, &out->value) && der_size(pair) == 0 ? 1 : -1;
}

/* Fills as many of `out` as there is room for. Returns how many the name has, or -1. */
static int list_attributes(struct der name, struct attribute *out, int room)
{
    struct attributes rest = {.sets = name};
    struct attribute spare;
    int count = 0, result;

    while ((result = name_next_attribute(&rest, count < room ? &out[count] : &spare)) > 0)
        count++;
    return result < 0 ? -1 : count;
}

int name_is_sound(BIO *nowhere, struct attributes rest)
{
    struct attribute attribute;
    int result;

    while ((result = name_next_attribute(&rest, &attribute)) > 0 && print_value(nowhere, &attribute, 0))
        continue;
    return result == 0;
}

int name_print(BIO *out, struct der *der, struct attribute *common_name)
{
    enum { USUAL_COUNT = 16 };
    struct attribute usual[USUAL_COUNT], *attributes = usual;
    struct der name;

    if (!der_take(der, DER_SEQUENCE, &name) || der_size(name) > LONGEST_NAME)
        return 0;
    if (!sink_is_wanted(out))
        return name_is_sound(out, (struct attributes){.sets = name});
    int count = list_attributes(name, usual, USUAL_COUNT);

    if (count > USUAL_COUNT) {
        attributes = OPENSSL_malloc((size_t)count * sizeof(*attributes));
        if (attributes == NULL)
            return 0;
        list_attributes(name, attributes, count);
    }
    /* RFC 2253 lists them last first. */
    while (count > 0 && print_attribute(out, &attributes[count - 1])) {
        if (common_name != NULL && common_name->type.next == NULL &&
            der_equals(attributes[count - 1].type, OID_COMMON_NAME))
            *common_name = attributes[count - 1];
        if (--count > 0)
            sink_put(out, attributes[count].starts_set ? "," : "+", 1);
    }
    if (attributes != usual)
        OPENSSL_free(attributes);
    return count == 0;
}

void name_print_unescaped(BIO *out, const struct attribute *attribute)
{
    print_value(out, attribute,
                ASN1_STRFLGS_UTF8_CONVERT | ASN1_STRFLGS_DUMP_UNKNOWN | ASN1_STRFLGS_DUMP_DER);
}

static void print_escaped_bytes(BIO *out, struct der value)
{
    for (const unsigned char *c = value.next; c < value.end; c++) {
        char hex[] = {'\\', 'x', HEX_DIGITS[*c >> 4], HEX_DIGITS[*c & 15]};
        int is_visible = *c >= ' ' && *c <= '~';

        sink_put(out, hex, !is_visible ? 4 : *c == '/' || *c == '+');
        sink_put(out, c, is_visible);
    }
}

COLD int name_print_in_one_line(struct sink *out, struct der der)
{
    static struct sink nowhere;
    struct attributes rest = {.sets = der_enter(der)};
    struct attribute attribute;

    if (!name_print(sink_over(&nowhere, NULL, 0), &der, NULL) || der_size(der) > 0)
        return 0;
    for (int start = out->length; sink_is_wanted(&out->bio) && name_next_attribute(&rest, &attribute) > 0;) {
        int length_before = out->length;

        sink_put(&out->bio, attribute.starts_set ? "/" : "+", 1);
        oid_print(&out->bio, attribute.type);
        sink_put(&out->bio, "=", 1);
        struct der value = der_peek(attribute.element) == DER_SEQUENCE ? attribute.element : attribute.value;

        /* The count of unused bits is no part of the string. */
        value.next += der_peek(attribute.element) == V_ASN1_BIT_STRING;
        print_escaped_bytes(&out->bio, value);
        if (out->length - start > ONE_LINE_SIZE) {
            out->length = length_before;
            break;
        }
    }
    return 1;
}
