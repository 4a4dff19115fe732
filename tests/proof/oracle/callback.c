#include <string.h>

#include "oracle.h"

static int calls;

static int next_count(BIO *bio, int size, int direction)
{
    int count = calls++ % 9 * 100;

    BIO_clear_retry_flags(bio);
    if (count > 0)
        return count < size ? count : size;
    BIO_set_flags(bio, BIO_FLAGS_SHOULD_RETRY | direction);
    return -1;
}

static int stutter_write(BIO *bio, const char *data, int size)
{
    (void)data;
    return next_count(bio, size, BIO_FLAGS_WRITE);
}

static int stutter_read(BIO *bio, char *out, int size)
{
    memset(out, calls, (size_t)size);
    return next_count(bio, size, BIO_FLAGS_READ);
}

static long stutter_ctrl(BIO *bio, int command, long number, void *pointer)
{
    (void)number, (void)pointer;
    if (command == BIO_CTRL_FLUSH)
        BIO_clear_retry_flags(bio);
    return command == BIO_CTRL_FLUSH;
}

const BIO_METHOD *stuttering_method(void)
{
    BIO_METHOD *method = BIO_meth_new(BIO_get_new_index() | BIO_TYPE_SOURCE_SINK, "stuttering");

    BIO_meth_set_write(method, stutter_write);
    BIO_meth_set_read(method, stutter_read);
    BIO_meth_set_ctrl(method, stutter_ctrl);
    return method;
}

static int passed_on(BIO *bio, long result)
{
    BIO_copy_next_retry(bio);
    return (int)result;
}

static int filter_write(BIO *bio, const char *data, int size)
{
    int most = next_count(bio, size, BIO_FLAGS_WRITE);

    return most < 0 ? most : passed_on(bio, BIO_write(BIO_next(bio), data, most));
}

static int filter_read(BIO *bio, char *out, int size)
{
    int most = next_count(bio, size, BIO_FLAGS_READ);

    return most < 0 ? most : passed_on(bio, BIO_read(BIO_next(bio), out, most));
}

static long filter_ctrl(BIO *bio, int command, long number, void *pointer)
{
    long result = BIO_ctrl(BIO_next(bio), command, number, pointer);

    if (command == BIO_CTRL_FLUSH || command == BIO_CTRL_RESET)
        BIO_clear_retry_flags(bio);
    return command == BIO_CTRL_FLUSH ? passed_on(bio, result) : result;
}

const BIO_METHOD *stuttering_filter(void)
{
    BIO_METHOD *method = BIO_meth_new((BIO_TYPE_START + 3) | BIO_TYPE_FILTER, "stuttering filter");

    BIO_meth_set_write(method, filter_write);
    BIO_meth_set_read(method, filter_read);
    BIO_meth_set_ctrl(method, filter_ctrl);
    return method;
}
