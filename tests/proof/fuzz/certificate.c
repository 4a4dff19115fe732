/* The search for certificates and the walk of each, on any bytes. */
#include "fuzz.h"
#include "runtime/errors.h"
#include "runtime/heap.h"
#include "x509/search.h"

#define EVERY_KIND (~0)

static struct search search_copy(const void *data, size_t size, int wanted, int with_der)
{
    unsigned char *copy = exact_copy(data, size);
    struct search search;

    search_input(&search, wanted, with_der, copy, (int)size);
    free(copy);
    CHECK(!has_failed());
    return search;
}

/* A NUL within a name would shift the fields. Only the common name, which is last, may hold one. */
static void check_fields(const struct finding *finding)
{
    const char *next = (const char *)(finding + 1), *end = next + finding->text_size;
    int fields = 0, fixed = finding->kind == KIND_CRL ? 3 : 5;

    for (int is_last = 0; next < end && !is_last; fields++) {
        is_last = fields >= fixed && *next == '\0';
        next = memchr(next, 0, (size_t)(end - next));
        CHECK(next != NULL);
        next++;
    }
    CHECK(finding->kind == KIND_CRL ? fields == fixed : fields > fixed);
    CHECK(next == end || *next == '=');
}

/* What was found is a whole object: alone, it reads the same. */
static void check_alone(const struct finding *finding)
{
    const char *text = (const char *)(finding + 1);
    struct search again =
        search_copy(text + finding->text_size, (size_t)finding->der_size, 1 << finding->kind, 0);
    const struct finding *first = (const struct finding *)again.findings;

    if (again.findings_size > 0 && first->position == 0 && first->text_size == finding->text_size)
        CHECK(memcmp(first + 1, text, (size_t)finding->text_size) == 0);
    heap_free(again.findings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct search all = search_copy(data, size, EVERY_KIND, EVERY_KIND);
    struct search some = search_copy(data, size, 1 << KIND_CERTIFICATE, 0);
    int certificates = 0;

    for (int offset = 0; offset < all.findings_size;) {
        const struct finding *finding = (const struct finding *)(all.findings + offset);

        CHECK(finding->position >= 0 &&
              finding->size >= (int)sizeof(*finding) + finding->text_size + finding->der_size);
        if (finding->kind == KIND_CERTIFICATE || finding->kind == KIND_CRL) {
            check_fields(finding);
            check_alone(finding);
        }
        certificates += finding->kind == KIND_CERTIFICATE;
        offset += finding->size;
    }
    /* Asking for less never gives a shorter list. */
    for (int offset = 0; offset < some.findings_size; certificates--)
        offset += ((const struct finding *)(some.findings + offset))->size;
    CHECK(is_over(&all) || is_over(&some) || certificates == 0);
    heap_free(all.findings);
    heap_free(some.findings);
    CHECK(heap_used() == 0);
    return 0;
}
