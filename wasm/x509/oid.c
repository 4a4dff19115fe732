/* Names attribute types, without OpenSSL's table of every object or its big numbers. */
#include "time/sink.h"

#include "x509/oid.h"

#include <string.h>

/* OpenSSL cuts the dotted form off here, and prints none for an encoding longer than this. */
#define LONGEST_IN_NAME 79
#define LONGEST_TEXT 255
#define LONGEST_ENCODING 586

/*
 * short_names and long_names, taken from OpenSSL's table at build time. For each parent arc: its length, its
 * encoding, then for each child its last byte, its name's length and its name, then 0xff. A zero ends the
 * list.
 */
#include "attribute_names.inc"

static const unsigned char *find_name(const unsigned char *table, struct der oid)
{
    for (const unsigned char *entry = table; *entry != 0; entry++) {
        int matches = *entry == der_size(oid) - 1 && memcmp(entry + 1, oid.next, *entry) == 0;

        for (entry += 1 + *entry; *entry != 0xff; entry += 2 + entry[1]) {
            if (matches && *entry == oid.end[-1])
                return entry + 1;
        }
    }
    return NULL;
}

/* An arc can be of any size (2.25 holds UUIDs), so it is kept as decimal digits, lowest first. */
struct arc {
    unsigned char digits[LONGEST_ENCODING * 3];
    int count;
};

static void multiply_and_add(struct arc *arc, int factor, int addend)
{
    for (int i = 0; i < arc->count || addend > 0; i++) {
        int value = (i < arc->count ? arc->digits[i] * factor : 0) + addend, digit = (value % 10 + 10) % 10;

        arc->digits[i] = (unsigned char)digit;
        addend = (value - digit) / 10;
        if (i == arc->count)
            arc->count++;
    }
    while (arc->count > 1 && arc->digits[arc->count - 1] == 0)
        arc->count--;
}

static COLD void print_dotted(BIO *out, struct der oid, int limit)
{
    char text[LONGEST_TEXT];
    int length = 0;

    while (der_size(oid) > 0 && length < limit) {
        struct arc arc;
        int first_byte = *oid.next;

        arc.digits[0] = 0;
        arc.count = 1;
        do
            multiply_and_add(&arc, 128, *oid.next & 0x7f);
        while (*oid.next++ & 0x80);
        /* X.690 8.19.4: the first two arcs share a number. */
        if (length == 0) {
            int root = first_byte < 80 ? first_byte / 40 : 2;

            text[length++] = (char)('0' + root);
            multiply_and_add(&arc, 1, -40 * root);
        }
        text[length++] = '.';
        while (arc.count > 0 && length < limit)
            text[length++] = (char)('0' + arc.digits[--arc.count]);
    }
    sink_put(out, text, length);
}

static int print_from(const unsigned char *table, BIO *out, struct der oid, int limit)
{
    const unsigned char *name = find_name(table, oid);

    if (name != NULL)
        sink_put(out, name + 1, *name);
    else if (der_size(oid) <= LONGEST_ENCODING)
        print_dotted(out, oid, limit);
    return name != NULL;
}

int oid_print(BIO *out, struct der oid)
{
    return print_from(short_names, out, oid, LONGEST_IN_NAME);
}

int oid_print_long(BIO *out, struct der oid)
{
    return print_from(long_names, out, oid, LONGEST_TEXT);
}
