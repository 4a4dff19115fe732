#include "time/sink.h"

#include "details/decoding.h"

#include <string.h>

#include "details/records.h"
#include "x509/name.h"
#include "x509/value.h"

#define URI DER_IMPLICIT(6)

int optional(struct der *der, int identifier, int type, int detail)
{
    struct der content;

    if (der_peek(*der) != identifier)
        return 1;
    return der_take(der, identifier, &content) && value_is_sound(type, content) &&
           (detail == UNWANTED || record_bytes(detail, content));
}

int general_name(struct der *der, int url_detail)
{
    static struct sink nowhere;
    struct der name = *der, url;

    if (url_detail != UNWANTED && der_take(&name, URI, &url))
        record_bytes(url_detail, url);
    return general_name_print(&nowhere, der);
}

int take_each(struct der *der, int identifier, int (*member)(struct der *list))
{
    struct der list;

    if (!der_take(der, identifier, &list))
        return 0;
    while (der_size(list) > 0) {
        if (!member(&list))
            return 0;
    }
    return 1;
}

static void refuse(enum detail fault, const struct decoder *decoder)
{
    sink_put(record_open(fault), decoder->name, (int)strlen(decoder->name));
    record_close();
}

void decode_extension(const struct decoder *decoders, const struct extension *extension, unsigned *seen)
{
    for (int i = 0; decoders[i].oid != NULL; i++) {
        if (!der_equals(extension->oid, decoders[i].oid))
            continue;
        der_tally.doubts = 0;
        if (*seen >> i & 1)
            refuse(DETAIL_REPEATED, &decoders[i]);
        else if (!decoders[i].decode(extension->value) || der_tally.doubts > 0)
            refuse(DETAIL_CORRUPT, &decoders[i]);
        *seen |= 1U << i;
    }
}
