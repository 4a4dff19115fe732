#include "x509/value.h"

/* X.690 8.3.2: the first nine bits are not all alike. */
static int is_integer(struct der content)
{
    if (der_size(content) < 2)
        return der_size(content) == 1;
    int first_bits = content.next[0] << 1 | content.next[1] >> 7;

    return first_bits != 0 && first_bits != 0x1ff;
}

int value_is_sound(int identifier, struct der content)
{
    int size = der_size(content);

    switch (identifier) {
    case V_ASN1_EOC:
    case V_ASN1_SEQUENCE:
    case V_ASN1_SET:
    case DER_LONG_TAG:
        return 0;
    case V_ASN1_BOOLEAN:
        return size == 1;
    case V_ASN1_INTEGER:
    case V_ASN1_ENUMERATED:
        return is_integer(content);
    case V_ASN1_BIT_STRING:
        return size > 0 && *content.next < 8;
    case V_ASN1_NULL:
        return size == 0;
    case V_ASN1_OBJECT:
        return der_is_oid(content);
    case V_ASN1_UTCTIME:
        return size >= 13;
    case V_ASN1_GENERALIZEDTIME:
        return size >= 15;
    case V_ASN1_UNIVERSALSTRING:
        return size % 4 == 0;
    case V_ASN1_BMPSTRING:
        return size % 2 == 0;
    default:
        /* The other universal types, when constructed, are strings in pieces. */
        return identifier < V_ASN1_CONSTRUCTED || identifier >= V_ASN1_APPLICATION ||
               identifier == DER_SEQUENCE || identifier == DER_SET;
    }
}

int value_take(struct der *der, int identifier, struct der *content)
{
    int actual = der_peek(*der);

    if (!der_take(der, identifier, content))
        return 0;
    der_tally.doubts += !value_is_sound(actual, *content);
    return 1;
}
