/* The null, line buffer and read buffer filters. The last two miscount when a call fails midway. */
#include <openssl/err.h>

#include "bio/bios.h"
#include "bio/derive.h"
#include "runtime/errors.h"
#include "runtime/exports.h"

BIO *EXPORT(null_filter_new)(void)
{
    return BIO_new(BIO_f_null());
}

static uint64_t held_or_passed_on(BIO *bio)
{
    return (uint64_t)BIO_ctrl(bio, BIO_CTRL_INFO, 0, NULL) + BIO_number_written(BIO_next(bio));
}

/* When the next BIO refuses a line, OpenSSL drops the line's end but still counts it as written. */
static int line_write(BIO *bio, const char *data, int size)
{
    uint64_t before = held_or_passed_on(bio);

    base_of(bio)->bwrite_old(bio, data, size);
    int taken = (int)(held_or_passed_on(bio) - before);

    return taken > 0 ? taken : -1;
}

BIO *EXPORT(line_filter_new)(void)
{
    static const struct overrides overrides = {.write = line_write};

    return derive(BIO_new(BIO_f_linebuffer()), &overrides);
}

/* OpenSSL returns 0, on which a base64 filter's flush would loop for ever. */
static int refuse_write(BIO *bio, const char *data, int size)
{
    (void)bio, (void)data, (void)size;
    ERR_raise(ERR_LIB_BIO, BIO_R_WRITE_TO_READ_ONLY_BIO);
    return -1;
}

/* Out of memory, OpenSSL reports the end and forgets the bytes that it has just handed over. */
static int recount(BIO *bio, int (*read)(BIO *, char *, int), char *out, int size)
{
    int start = BIO_tell(bio), result = read(bio, out, size), delivered = BIO_tell(bio) - start;

    if (delivered > 0)
        return delivered;
    return has_failed() ? -1 : result;
}

static int cached_read(BIO *bio, char *out, int size)
{
    return recount(bio, base_of(bio)->bread_old, out, size);
}

static int cached_gets(BIO *bio, char *out, int size)
{
    return recount(bio, base_of(bio)->bgets, out, size);
}

BIO *EXPORT(read_filter_new)(void)
{
    static const struct overrides overrides = {
        .write = refuse_write, .read = cached_read, .gets = cached_gets};

    return derive(BIO_new(BIO_f_readbuffer()), &overrides);
}
