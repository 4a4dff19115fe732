#include "time/sink.h"

#include "details/records.h"

#include <string.h>

#include "x509/oid.h"

struct sink records;

static struct record header;
static int header_start;

BIO *record_open(int detail)
{
    header.detail = detail;
    header_start = records.length;
    sink_put(&records.bio, &header, sizeof(header));
    return &records.bio;
}

void record_close(void)
{
    header.size = records.length - header_start - (int)sizeof(header);
    if (records.length <= records.capacity)
        memcpy(records.data + header_start, &header, sizeof(header));
}

int record_bytes(int detail, struct der bytes)
{
    sink_put(record_open(detail), bytes.next, der_size(bytes));
    record_close();
    return 1;
}

int record_mark(int detail)
{
    record_open(detail);
    record_close();
    return 1;
}

int record_oid(int detail, struct der oid)
{
    oid_print_dotted(record_open(detail), oid);
    record_close();
    return 1;
}
