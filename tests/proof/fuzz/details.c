/* A certificate's details and its host names. The host follows the certificate. */
#include "details/details.h"
#include "fuzz.h"
#include "runtime/errors.h"
#include "runtime/heap.h"
#include "x509/reader.h"

static void check_records(const char *records, int size)
{
    struct record record;
    int at = 0;

    for (; at < size; at += (int)sizeof(record) + record.size) {
        memcpy(&record, records + at, sizeof(record));
        CHECK(record.detail <= DETAIL_REPEATED && record.size >= 0);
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
    int needed = details_print(short_room, (int)(size % 99 + 1), der, (int)der_size);
    char *records = exact_block((size_t)needed);

    CHECK(details_print(records, needed, der, (int)der_size) == needed);
    check_records(records, needed);
    CHECK((details_match_host(der, (int)der_size, host, (int)(size % 2)) < 0) == (needed == 0));
    free(der), free(host), free(short_room), free(records);
    CHECK(!has_failed() && heap_used() == 0);
    return 0;
}
