/* What every BIO can do: OpenSSL's functions, given a place among the module's exports. */
#include "time/sink.h"

#include "bio/bios.h"
#include "runtime/errors.h"
#include "runtime/exports.h"

int EXPORT(bio_write)(BIO *bio, const char *data, int size)
{
    return BIO_write(bio, data, size);
}

int EXPORT(bio_read)(BIO *bio, char *out, int size)
{
    return BIO_read(bio, out, size);
}

/* The filters that only pass gets on leave their own retry flags as they were. */
int EXPORT(bio_gets)(BIO *bio, char *out, int size)
{
    BIO_clear_retry_flags(bio);
    int count = BIO_gets(bio, out, size);

    if (count < 0 && !has_failed())
        BIO_set_retry_read(bio);
    return count;
}

long EXPORT(bio_ctrl)(BIO *bio, int command, long number, void *pointer)
{
    return BIO_ctrl(bio, command, number, pointer);
}

/* Filters with no sink flush into one with no room, which fails if they hold anything. */
int EXPORT(bio_flush)(BIO *bio)
{
    struct sink no_room = {0};
    BIO *last = bio;

    while (BIO_next(last) != NULL)
        last = BIO_next(last);
    if (BIO_method_type(last) & BIO_TYPE_FILTER)
        BIO_set_next(last, sink_over(&no_room, NULL, 0, OVERFLOW_FAIL));
    int result = BIO_flush(bio);

    BIO_set_next(last, NULL);
    /* Not every filter passes the flag up from a flush. */
    if (result <= 0 && !has_failed())
        BIO_set_retry_write(bio);
    return result;
}

void EXPORT(bio_push)(BIO *bio, BIO *next)
{
    BIO_push(bio, next);
}

void EXPORT(bio_pop)(BIO *bio)
{
    BIO_pop(bio);
}

void EXPORT(bio_free)(BIO *bio)
{
    BIO_free(bio);
}

int EXPORT(bio_retry_flags)(BIO *bio)
{
    return BIO_get_retry_flags(bio);
}

const char *EXPORT(bio_method_name)(BIO *bio)
{
    return BIO_method_name(bio);
}

int EXPORT(bio_method_type)(BIO *bio)
{
    return BIO_method_type(bio);
}

double EXPORT(bio_count)(BIO *bio, int written)
{
    return (double)(written ? BIO_number_written(bio) : BIO_number_read(bio));
}

/* Returns the dump's length; `out` holds it only if that is within `capacity`. */
int EXPORT(bio_dump)(const char *data, int size, int indent, char *out, int capacity)
{
    struct sink sink = {0};

    return BIO_dump_indent(sink_over(&sink, out, capacity, OVERFLOW_DROP), data, size, indent);
}

BIO *EXPORT(null_sink_new)(void)
{
    return BIO_new(BIO_s_null());
}

int EXPORT(pair_new)(int first_size, int second_size, struct halves *out)
{
    return BIO_new_bio_pair(&out->first, (size_t)first_size, &out->second, (size_t)second_size);
}
