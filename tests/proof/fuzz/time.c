/* The time functions on any text, and our formatter against the C library's. Four bytes of choices come
 * first. */
#include "time/asn1_time.h"

#include "bio/bios.h"
#include "fuzz.h"
#include "runtime/heap.h"

#define CHOICES 4

#define COMPARE_FORMATTERS(size, ...)                                                                        \
    do {                                                                                                     \
        char *ours = exact_block(size), theirs[1024];                                                        \
        int length = time_snprintf(ours, size, __VA_ARGS__);                                                 \
        int expected = snprintf(theirs, sizeof(theirs), __VA_ARGS__);                                        \
                                                                                                             \
        CHECK(length < 0 ? (size_t)expected >= (size) : length == expected && strcmp(ours, theirs) == 0);    \
        free(ours);                                                                                          \
    } while (0)

static void compare_formatters(const uint8_t *choices, const char *text)
{
    int number = (choices[1] << 16 | choices[2] << 8 | choices[3]) >> choices[0] % 24;
    size_t size = choices[1];

    COMPARE_FORMATTERS(size, "%s %2d %02d:%02d.%.*s %d GMT", "Jan", number, choices[2], choices[3] % 60,
                       choices[0], text, number);
    COMPARE_FORMATTERS(size, "%4d-%04d%sZ", number, number / 7, text);
}

static void print_and_add(const uint8_t *choices, int length)
{
    static const int types[] = {0, V_ASN1_UTCTIME, V_ASN1_GENERALIZEDTIME};
    int type = types[choices[0] % 3], flags = choices[0] >> 7, capacity = choices[1];
    int printed = time_print(type, length, flags);
    char *out = exact_block((size_t)capacity);

    CHECK((printed > 0) == (time_check(type, length) != 0) && printed <= TIME_PRINTED_MAX);
    CHECK(buffer_print_time(type, length, flags, out, capacity, 1) == printed);
    CHECK(printed < 0 ||
          memcmp(out, time_scratch.printed, (size_t)(printed < capacity ? printed : capacity)) == 0);
    free(out);
    if (printed < 0)
        return;
    int days = (choices[2] - 128) * choices[3] * 120, seconds = (choices[2] - 128) * choices[1];

    memcpy(time_scratch.other, time_scratch.text, (size_t)length);
    int later = time_add(type, length, days, seconds, choices[0] & 64);

    if (later < 0)
        return;
    time_diff(type, length, 0, later);
    CHECK(time_scratch.days * 86400LL + time_scratch.seconds == days * 86400LL + seconds);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char text[TIME_TEXT_MAX + 1] = "";

    if (size < CHOICES || size > CHOICES + TIME_TEXT_MAX)
        return 0;
    size_t used = heap_used();
    int length = (int)size - CHOICES;

    memcpy(text, data + CHOICES, (size_t)length);
    compare_formatters(data, text);
    memcpy(time_scratch.text, text, (size_t)length);
    int unwrapped = time_unwrap_der(length);

    print_and_add(data, unwrapped < 0 ? length : unwrapped);
    CHECK(heap_used() == used);
    return 0;
}
