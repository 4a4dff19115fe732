/*
 * The buffer filter. OpenSSL counts the lines in its whole buffer each time it is asked, so asking before
 * each line is quadratic. Here its answer is kept until the buffer runs empty, less the lines that were read
 * since.
 */
#include "bio/bios.h"
#include "bio/derive.h"
#include "runtime/exports.h"

struct count {
    int size; /* of the input that `lines` holds for; 0 if it holds for none */
    long lines;
};

/* A reset or a seek may have emptied the buffer since the last call. */
static struct count *count_of(BIO *bio)
{
    struct count *count = state_of(bio);

    if (count->size != filter_input_size(bio))
        *count = (struct count){0};
    return count;
}

static int counting(BIO *bio, int (*read)(BIO *, char *, int), char *out, int size)
{
    struct count *count = count_of(bio);
    int result = read(bio, out, size);

    /* Once it has run empty, the buffer may have been filled again. */
    if (result >= count->size)
        *count = (struct count){0};
    for (int i = 0; i < result && count->size > 0; i++, count->size--)
        count->lines -= out[i] == '\n';
    return result;
}

static int counting_read(BIO *bio, char *out, int size)
{
    return counting(bio, base_of(bio)->bread_old, out, size);
}

static int counting_gets(BIO *bio, char *out, int size)
{
    return counting(bio, base_of(bio)->bgets, out, size);
}

static long counting_ctrl(BIO *bio, int command, long number, void *pointer)
{
    struct count *count = count_of(bio);

    if (command != BIO_C_GET_BUFF_NUM_LINES)
        return base_of(bio)->ctrl(bio, command, number, pointer);
    if (count->size == 0)
        *count = (struct count){filter_input_size(bio), base_of(bio)->ctrl(bio, command, number, pointer)};
    return count->lines;
}

BIO *EXPORT(buffer_filter_new)(void)
{
    static const struct overrides overrides = {.read = counting_read,
                                               .gets = counting_gets,
                                               .ctrl = counting_ctrl,
                                               .state_size = sizeof(struct count)};

    return derive(BIO_new(BIO_f_buffer()), &overrides);
}
