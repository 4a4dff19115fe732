#include "time/sink.h"

#include "details/text.h"

/* A bit for each tag that ASN1_STRING_to_UTF8 converts: 12, 18-20, 22, 28 and 30. */
#define TEXT_TAGS 0x505c1000U

unsigned char *text_of(const struct attribute *attribute, int *size)
{
    static struct sink sink;
    /* A character of one byte takes two in UTF-8 at most. */
    int capacity = 2 * der_size(attribute->value) + 1, tag = der_peek(attribute->element);
    unsigned char *text = tag <= 30 && TEXT_TAGS >> tag & 1 ? OPENSSL_malloc((size_t)capacity) : NULL;

    if (text == NULL)
        return NULL;
    name_print_unescaped(sink_over(&sink, (char *)text, capacity), attribute);
    *size = sink.length;
    return text;
}
