/* The certificate walker and the PEM decoder, on any bytes. */
#include "runtime/errors.h"
#include "fuzz.h"
#include "runtime/heap.h"
#include "x509/x509.h"

/* Returns where the object ends, or NULL. */
static const unsigned char *read_one(const unsigned char *start, const unsigned char *end, enum kind kind)
{
    struct reading measured, printed;
    char few[8];

    if (x509_read(start, (int)(end - start), kind, few, sizeof(few), &measured) != FLAW_NONE)
        return NULL;
    char *text = exact_block((size_t)measured.text_length);
    int fields = 0;

    CHECK(x509_read(start, (int)(end - start), kind, text, measured.text_length, &printed) == FLAW_NONE);
    CHECK(printed.text_length == measured.text_length && printed.next > start && printed.next <= end);
    /* A tab within a name would shift the fields. */
    for (int i = 0; i < printed.text_length; i++)
        fields += text[i] == '\t';
    CHECK(fields == (kind == KIND_CRL ? 3 : 5));
    free(text);
    return printed.next;
}

static void walk(const unsigned char *data, int size)
{
    x509_identify(data, size);
    CHECK(x509_skip_trust(data, size) <= data + size);
    for (enum kind kind = KIND_CERTIFICATE; kind <= KIND_CRL; kind++) {
        struct reading container;

        read_one(data, data + size, kind);
        if (pkcs7_open(data, size, kind, &container) != FLAW_NONE)
            continue;
        CHECK(container.list.end <= container.next && container.next <= data + size);
        while (container.list.next != NULL && container.list.next < container.list.end)
            container.list.next = read_one(container.list.next, container.list.end, kind);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t used = heap_used();
    unsigned char *text = memcpy(exact_block(size + 3), data, size), *work = exact_block(size + 3);
    int length = pem_decode(text, (int)size, work);

    walk(data, (int)size);
    if (length >= 0)
        walk(text, length);
    free(text);
    free(work);
    clear_failure();
    CHECK(heap_used() == used);
    return 0;
}
