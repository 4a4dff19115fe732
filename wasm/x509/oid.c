/* Names attribute types, without OpenSSL's table of every object or its big numbers. */
#include "time/sink.h"

#include "x509/oid.h"

#include <string.h>

/* OpenSSL cuts the dotted form off here, and prints none for an encoding longer than this. */
#define LONGEST_IN_NAME 79
#define LONGEST_TEXT 255
#define LONGEST_ENCODING 586
#define TOO_LONG "<invalid>"
/* A byte takes four characters at most, as in ".127", and the first takes up to five. */
#define LONGEST_WHOLE (4 * LONGEST_ENCODING + 2)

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

/* An arc can be of any size (2.25 holds UUIDs), so it is kept in groups of nine digits, lowest first. */
#define GROUP 1000000000

struct arc {
    int groups[LONGEST_ENCODING / 4];
    int count;
};

static void multiply_and_add(struct arc *arc, int factor, int64_t carry)
{
    for (int i = 0; i < arc->count || carry > 0; i++) {
        if (i == arc->count)
            arc->groups[arc->count++] = 0;
        /* Lent a group, so that it is never negative. */
        int64_t value = (int64_t)arc->groups[i] * factor + carry + GROUP;

        carry = value / GROUP - 1;
        arc->groups[i] = (int)(value - (carry + 1) * GROUP);
    }
}

static void read_arc(struct arc *arc, struct der *oid)
{
    arc->groups[0] = 0;
    arc->count = 1;
    for (int goes_on = 1; goes_on;) {
        int factor = 1, bits = 0;

        for (; goes_on && factor < 1 << 28; factor <<= 7) {
            goes_on = *oid->next & 0x80;
            bits = bits << 7 | (*oid->next++ & 0x7f);
        }
        multiply_and_add(arc, factor, bits);
    }
}

static COLD void print_dotted(BIO *out, struct der oid, int limit)
{
    char text[LONGEST_WHOLE];
    int length = 0;

    while (der_size(oid) > 0 && length < limit) {
        struct arc arc;
        int first_byte = *oid.next;

        read_arc(&arc, &oid);
        /* X.690 8.19.4: the first two arcs share a number. */
        if (length == 0) {
            int root = first_byte < 80 ? first_byte / 40 : 2;

            text[length++] = (char)('0' + root);
            multiply_and_add(&arc, 1, -40 * root);
        }
        text[length++] = '.';
        for (int start = length; arc.count-- > 0;) {
            for (int place = GROUP / 10; place > 0 && length < limit; place /= 10) {
                int digit = arc.groups[arc.count] / place % 10;

                if (digit > 0 || length > start || (arc.count == 0 && place == 1))
                    text[length++] = (char)('0' + digit);
            }
        }
    }
    sink_put(out, text, length);
}

static int print_from(const unsigned char *table, BIO *out, struct der oid, int limit)
{
    if (!sink_is_wanted(out))
        return 0;
    const unsigned char *name = find_name(table, oid);

    if (name != NULL)
        sink_put(out, name + 1, *name);
    else if (der_size(oid) <= LONGEST_ENCODING)
        print_dotted(out, oid, limit);
    else
        sink_put(out, TOO_LONG, sizeof(TOO_LONG) - 1);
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

void oid_print_whole(BIO *out, struct der oid)
{
    print_from(short_names, out, oid, LONGEST_WHOLE);
}

void oid_print_dotted(BIO *out, struct der oid)
{
    static const unsigned char no_names[] = {0};

    print_from(no_names, out, oid, LONGEST_WHOLE);
}
