/* GeneralNames (RFC 5280 4.2.1.6), as i2v_GENERAL_NAME words them. That would bring in the template decoder.
 */
#include "time/sink.h"

#include <string.h>

#include "x509/name.h"
#include "x509/oid.h"
#include "x509/value.h"
#include "x509/x509.h"

/* Beyond this, the text of the names could pass the largest size. */
#define LONGEST_NAMES (16 * 1024 * 1024)

static void put(BIO *out, const char *text)
{
    if (sink_is_wanted(out))
        sink_put(out, text, (int)strlen(text));
}

/* NOLINTNEXTLINE(misc-no-recursion): once a digit */
static void put_number(BIO *out, unsigned value, unsigned base)
{
    if (value >= base)
        put_number(out, value / base, base);
    sink_put(out, &HEX_DIGITS[value % base], 1);
}

/* OpenSSL refuses a NUL, with which one name could pass for another. */
static int put_value(BIO *out, const char *label, struct der value)
{
    if (memchr(value.next, 0, (size_t)der_size(value)) != NULL)
        return 0;
    if (!sink_is_wanted(out))
        return 1;
    put(out, label);
    sink_put(out, value.next, der_size(value));
    return 1;
}

static COLD int print_address(BIO *out, struct der address)
{
    int size = der_size(address), is_v6 = size == 16;

    put(out, "IP Address:");
    if (size != 4 && !is_v6) {
        put(out, "<invalid length=");
        put_number(out, (unsigned)size, 10);
        put(out, ">");
        return 1;
    }
    for (const unsigned char *part = address.next; part < address.end; part += 1 + is_v6) {
        if (part > address.next)
            put(out, is_v6 ? ":" : ".");
        put_number(out, is_v6 ? (unsigned)(part[0] << 8 | part[1]) : *part, is_v6 ? 16 : 10);
    }
    return 1;
}

static COLD int print_other_name(BIO *out, struct der name)
{
    /* OpenSSL has labels of its own for these. It loads one of another string type, but prints no list that
     * has it. */
    static const struct {
        char oid[11], tag, label[16];
    } labelled[] = {
        {"\x2b\x06\x01\x05\x05\x07\x08\x09", V_ASN1_UTF8STRING, "SmtpUTF8Mailbox"},
        {"\x2b\x06\x01\x05\x05\x07\x08\x05", V_ASN1_UTF8STRING, "XmppAddr"},
        {"\x2b\x06\x01\x05\x05\x07\x08\x07", V_ASN1_IA5STRING, "SRVName"},
        {"\x2b\x06\x01\x05\x05\x07\x08\x08", V_ASN1_UTF8STRING, "NAIRealm"},
        {"\x2b\x06\x01\x04\x01\x82\x37\x14\x02\x03", V_ASN1_UTF8STRING, "UPN"},
    };
    struct der type, wrapped, value;

    if (!der_take_oid(&name, &type) || !der_take(&name, DER_EXPLICIT(0), &wrapped) || der_size(name) > 0)
        return 0;
    int tag = der_peek(wrapped);

    if (!value_take(&wrapped, DER_ANY, &value) || !value_is_sound(tag, value) || der_size(wrapped) > 0)
        return 0;
    put(out, "othername: ");
    for (size_t i = 0; i < sizeof(labelled) / sizeof(labelled[0]); i++) {
        if (der_equals(type, labelled[i].oid)) {
            put(out, labelled[i].label);
            if (tag == labelled[i].tag)
                return put_value(out, ":", value);
            put(out, ":<unsupported>");
            return 1;
        }
    }
    oid_print_long(out, type);
    if ((tag != V_ASN1_IA5STRING && tag != V_ASN1_UTF8STRING) || !put_value(out, ":", value))
        put(out, ":<unsupported>");
    return 1;
}

/* Steps over a DirectoryString under an explicit tag. */
static int take_directory_string(struct der *der, int identifier)
{
    /* A bit for each of UTF8String, PrintableString, T61String, UniversalString and BMPString. */
    const unsigned string_tags = 0x50181000;
    struct der wrapped, value;

    if (!der_take(der, identifier, &wrapped))
        return 0;
    int tag = der_peek(wrapped);

    return value_take(&wrapped, tag, &value) && value_is_sound(tag, value) && der_size(wrapped) == 0 &&
           tag < 32 && string_tags >> tag & 1;
}

static COLD int is_edi_party_name(struct der name)
{
    return (der_peek(name) != DER_EXPLICIT(0) || take_directory_string(&name, DER_EXPLICIT(0))) &&
           take_directory_string(&name, DER_EXPLICIT(1)) && der_size(name) == 0;
}

int general_name_print(struct sink *sink, struct der *names)
{
    BIO *out = &sink->bio;
    int identifier = der_peek(*names);
    struct der name;

    if (!der_take(names, DER_ANY, &name))
        return 0;
    switch (identifier) {
    case DER_EXPLICIT(0):
        return print_other_name(out, name);
    case DER_IMPLICIT(1):
        return put_value(out, "email:", name);
    case DER_IMPLICIT(2):
        return put_value(out, "DNS:", name);
    case DER_EXPLICIT(3):
        put(out, "X400Name:<unsupported>");
        return 1;
    case DER_EXPLICIT(4):
        put(out, "DirName:");
        return name_print_in_one_line(sink, name);
    case DER_EXPLICIT(5):
        put(out, "EdiPartyName:<unsupported>");
        return is_edi_party_name(name);
    case DER_IMPLICIT(6):
        return put_value(out, "URI:", name);
    case DER_IMPLICIT(7):
        return !sink_is_wanted(out) || print_address(out, name);
    case DER_IMPLICIT(8):
        put(out, "Registered ID:");
        return der_is_oid(name) && oid_print_long(out, name) >= 0;
    default:
        /* One of the strings above, in pieces. */
        der_tally.doubts += identifier >= DER_EXPLICIT(1) && identifier <= DER_EXPLICIT(7);
        return 0;
    }
}

void alt_names_print(struct sink *out, struct der value, int is_repeated)
{
    struct der names;
    int is_sound = !is_repeated && der_size(value) <= LONGEST_NAMES && der_take(&value, DER_SEQUENCE, &names);

    while (is_sound && der_size(names) > 0)
        is_sound = begin_field(&out->bio, FIELD_ALT_NAME) && general_name_print(out, &names);
    if (!is_sound)
        begin_field(&out->bio, FIELD_BAD_ALT_NAMES);
}
