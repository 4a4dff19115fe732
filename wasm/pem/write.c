/* Writes a PEM block to a sink. It has a module of its own, so that an app can do so without the BIOs. */
#include "time/sink.h"

#include <openssl/pem.h>

/* Returns the block's length; `out` holds it only if that is within `capacity`. */
int EXPORT(pem_write)(const char *label, const char *header, const unsigned char *data, int size, char *out,
                      int capacity)
{
    struct sink sink = {0};

    PEM_write_bio(sink_over(&sink, out, capacity), label, header, data, size);
    return sink.length;
}
