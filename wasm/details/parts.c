#include "details/parts.h"

#include "x509/reader.h"

struct der parts[PART_COUNT];

void x509_note_part(enum part part, struct der der)
{
    parts[part] = der;
}

int find_parts(const unsigned char *data, int size)
{
    struct reading reading;

    parts[PART_EXTENSIONS] = (struct der){data, data};
    x509_read(&reading, data, size, 0, NULL, 0);
    return reading.kind == KIND_CERTIFICATE && reading.flaw == FLAW_NONE;
}
