/* A certificate's details, links and host names. The host follows the certificate. */
#include "details/details.h"
#include "fuzz.h"
#include "runtime/errors.h"
#include "runtime/heap.h"
#include "verify/constraints.h"
#include "x509/reader.h"

static void check_records(const char *records, int size, const char *host)
{
    struct record record;
    int at = 0;

    for (; at < size; at += (int)sizeof(record) + record.size) {
        memcpy(&record, records + at, sizeof(record));
        CHECK(record.detail < LINK_COUNT && record.size >= 0);
        if (record.detail < LINK_OTHER_NAME || record.detail > LINK_MALFORMED)
            continue;
        /* Each name meets the host, as a name and as a base. */
        unsigned char *name = exact_copy((const uint8_t *)records + at + sizeof(record), (size_t)record.size);
        unsigned char *other = exact_copy((const uint8_t *)host, strlen(host));

        constraints_compare(record.detail, name, record.size, other, (int)strlen(host));
        constraints_compare(record.detail, other, (int)strlen(host), name, record.size);
        free(name), free(other);
    }
    CHECK(at == size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct reading reading;

    x509_read(&reading, data, (int)size, 0, NULL, 0);
    size_t der_size =
        reading.flaw == FLAW_NONE && reading.kind == KIND_CERTIFICATE ? (size_t)reading.size : size;
    unsigned char *der = exact_copy(data, der_size);
    char *host = strndup((const char *)data + der_size, size - der_size),
         *short_room = exact_block(size % 99 + 1);
    int needed = links_print(short_room, (int)(size % 99 + 1), der, (int)der_size);
    char *records = exact_block((size_t)needed);

    CHECK(links_print(records, needed, der, (int)der_size) == needed);
    check_records(records, needed, host);
    CHECK((details_match_host(der, (int)der_size, host, (int)(size % 2)) < 0) == (needed == 0));
    free(der), free(host), free(short_room), free(records);
    CHECK(!has_failed() && heap_used() == 0);
    return 0;
}
