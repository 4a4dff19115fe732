/* The one reader, and the stepping through DER, on any bytes. */
#include "fuzz.h"
#include "runtime/errors.h"
#include "runtime/heap.h"
#include "x509/reader.h"

static struct reading read_copy(const void *data, int size, char *out, int capacity)
{
    unsigned char *copy = exact_copy(data, (size_t)size);
    struct reading reading;

    x509_read(&reading, copy, size, 1, out, capacity);
    CHECK(reading.start.tag == 0 || reading.start.text + reading.start.length <= copy + size);
    CHECK(reading.end.tag == 0 || reading.end.text + reading.end.length <= copy + size);
    free(copy);
    CHECK(!has_failed());
    return reading;
}

/* A NUL within a name would begin a field. Only the common name, which is last, may hold one. */
static void check_fields(const char *next, const char *end)
{
    for (int last = 0; next != NULL && last != FIELD_COMMON_NAME;) {
        CHECK(end - next >= 2 && next[0] == '\0');
        CHECK(last < FIELD_SUBJECT ? next[1] == last + 1
                                   : next[1] >= FIELD_ALT_NAME && next[1] <= FIELD_COMMON_NAME);
        last = (unsigned char)next[1];
        next = memchr(next + 2, 0, (size_t)(end - next - 2));
    }
}

/* Encoded anew, a certificate reads the same, and stays as it is from then on. */
static void check_certificate(const uint8_t *data, int size)
{
    char first;
    int text_size = read_copy(data, size, &first, 1).text_size, der_size = x509_encode(NULL, 0, data, size);
    char *text = exact_block((size_t)text_size), *again = exact_block((size_t)text_size);
    char *der = exact_block((size_t)der_size), *twice = exact_block((size_t)der_size);

    CHECK(read_copy(data, size, text, text_size).flaw == FLAW_NONE);
    check_fields(text, text + text_size);
    CHECK(der_size <= size + 8 && x509_encode(der, der_size, data, size) == der_size);
    CHECK(read_copy(der, der_size, again, text_size).flaw == FLAW_NONE);
    CHECK(memcmp(text, again, (size_t)text_size) == 0);
    CHECK(x509_encode(twice, der_size, (unsigned char *)der, der_size) == der_size);
    CHECK(memcmp(der, twice, (size_t)der_size) == 0);
    free(text), free(again), free(der), free(twice);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct reading reading = read_copy(data, (int)size, NULL, 0);
    struct extent extent;

    CHECK(reading.flaw == FLAW_CUT_OFF ||
          (reading.size <= (int)size && reading.signature_end <= reading.size));
    if (reading.kind == KIND_CERTIFICATE && reading.flaw == FLAW_NONE)
        check_certificate(data, reading.size);
    if (der_measure(&extent, data, (int)size))
        CHECK(extent.content > 1 && extent.content <= extent.content_end && extent.content_end <= extent.end);
    CHECK(heap_used() == 0);
    return 0;
}
