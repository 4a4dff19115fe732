/* What every BIO can do: OpenSSL's functions, given a place among the module's exports. */
#include "time/sink.h"

#include "bio/bios.h"
#include "runtime/errors.h"
#include "runtime/exports.h"

static int dead_end_read(BIO *bio, char *out, int size)
{
    (void)out, (void)size;
    BIO_set_retry_read(bio);
    return -1;
}

static int dead_end_write(BIO *bio, const char *data, int size)
{
    (void)bio, (void)data, (void)size;
    return fail(REASON_NO_SINK, 0);
}

static long dead_end_ctrl(BIO *bio, int command, long number, void *pointer)
{
    (void)bio, (void)number, (void)pointer;
    return command == BIO_CTRL_FLUSH;
}

/*
 * OpenSSL's filters do nothing without a next BIO. So a chain with no sink gets a dead end, which lets
 * it give out the input that it holds, and makes it fail if it holds output. Returns what to reopen.
 */
static BIO *close_end(BIO *bio)
{
    static const BIO_METHOD method = {.bwrite = bwrite_conv,
                                      .bwrite_old = dead_end_write,
                                      .bread = bread_conv,
                                      .bread_old = dead_end_read,
                                      .bgets = dead_end_read,
                                      .ctrl = dead_end_ctrl};
    static BIO dead_end = {.method = &method, .init = 1};

    while (bio->next_bio != NULL)
        bio = bio->next_bio;
    if (!(bio->method->type & BIO_TYPE_FILTER))
        return NULL;
    BIO_set_next(bio, &dead_end);
    return bio;
}

static int reopen_end(BIO *last, int result)
{
    if (last != NULL)
        BIO_set_next(last, NULL);
    return result;
}

int EXPORT(bio_write)(BIO *bio, const char *data, int size)
{
    return BIO_write(bio, data, size);
}

int EXPORT(bio_read)(BIO *bio, char *out, int size)
{
    BIO *last = close_end(bio);

    return reopen_end(last, BIO_read(bio, out, size));
}

/* The filters that only pass gets on leave their own retry flags as they were. */
int EXPORT(bio_gets)(BIO *bio, char *out, int size)
{
    BIO *last = close_end(bio);

    BIO_clear_retry_flags(bio);
    int count = reopen_end(last, BIO_gets(bio, out, size));

    if (count < 0 && !has_failed())
        BIO_set_retry_read(bio);
    return count;
}

long EXPORT(bio_ctrl)(BIO *bio, int command, long number, void *pointer)
{
    return BIO_ctrl(bio, command, number, pointer);
}

int EXPORT(bio_flush)(BIO *bio)
{
    BIO *last = close_end(bio);
    int result = reopen_end(last, BIO_flush(bio));

    /* Not every filter passes the flag up from a flush. */
    if (result <= 0 && !has_failed())
        BIO_set_retry_write(bio);
    return result;
}

/* Puts `between` ahead of `bio` in its chain. bio_pop takes it out again. */
void EXPORT(bio_insert)(BIO *between, BIO *bio)
{
    BIO *above = bio->prev_bio;

    BIO_push(between, bio);
    between->prev_bio = above;
    BIO_set_next(above, between);
}

void EXPORT(bio_clear_retry)(BIO *bio)
{
    BIO_clear_retry_flags(bio);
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

    return BIO_dump_indent(sink_over(&sink, out, capacity), data, size, indent);
}

BIO *EXPORT(null_sink_new)(void)
{
    return BIO_new(BIO_s_null());
}

int EXPORT(pair_new)(int first_size, int second_size, struct halves *out)
{
    return BIO_new_bio_pair(&out->first, (size_t)first_size, &out->second, (size_t)second_size);
}
