/* The reader has judged the certificate, so each step here finds what it expects. */
#include "time/sink.h"

#include "verify/links.h"

#include "details/parts.h"
#include "details/records.h"
#include "verify/limits.h"
#include "verify/names.h"

/* Steps over an element, and returns its content. */
static struct der record_element(enum link link, struct der *der)
{
    const unsigned char *start = der->next;
    struct der content;

    der_take(der, DER_ANY, &content);
    record_bytes(link, (struct der){start, der->next});
    return content;
}

static void record_spans(struct der certificate)
{
    struct der outer = der_enter(certificate), key = der_enter(parts[PART_KEY]), field;
    struct der body = record_element(LINK_SIGNED, &outer);

    record_element(LINK_OUTER_ALGORITHM, &outer);
    record_element(LINK_SIGNATURE, &outer);
    if (der_take(&body, DER_EXPLICIT(0), &field))
        record_bytes(LINK_VERSION, der_enter(field));
    der_take(&body, V_ASN1_INTEGER, &field);
    record_bytes(LINK_SERIAL, field);
    record_element(LINK_SIGNED_ALGORITHM, &body);
    record_element(LINK_KEY_ALGORITHM, &key);
    record_element(LINK_KEY, &key);
}

int EXPORT(links_print)(char *out, int capacity, const unsigned char *data, int size)
{
    if (details_print(out, capacity, data, size) == 0)
        return 0;
    record_spans((struct der){data, data + size});
    record_own_names(parts[PART_SUBJECT], parts[PART_ISSUER]);
    record_limits(parts[PART_EXTENSIONS]);
    return records.length;
}
