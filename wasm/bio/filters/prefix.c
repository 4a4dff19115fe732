/*
 * The prefix filter. OpenSSL's assumes that the next BIO takes everything, and loses count if it
 * doesn't. So it writes a piece at a time into an outbox, which is then drained.
 */
#include "time/sink.h"

#include <string.h>

#include "bio/bios.h"
#include "bio/derive.h"
#include "runtime/errors.h"

#define PIECE_SIZE 1024

struct prefix {
    struct sink sink;
    char *outbox; /* followed, in the same block, by the prefix's text */
    int capacity, start, end;
    int text_is_new;
};

static int drain(BIO *bio)
{
    struct prefix *prefix = state_of(bio);

    BIO_clear_retry_flags(bio);
    while (prefix->start < prefix->end) {
        int written = BIO_write(BIO_next(bio), prefix->outbox + prefix->start, prefix->end - prefix->start);

        if (written <= 0) {
            BIO_copy_next_retry(bio);
            return 0;
        }
        prefix->start += written;
    }
    return 1;
}

static int prefix_write(BIO *bio, const char *data, int size)
{
    struct prefix *prefix = state_of(bio);
    BIO *next = BIO_next(bio);
    int taken = 0;

    /* OpenSSL drops the old text before it copies the new, so this waits for a call that may fail harmlessly.
     */
    if (prefix->text_is_new && BIO_set_prefix(bio, prefix->outbox + prefix->capacity) <= 0)
        return -1;
    prefix->text_is_new = 0;
    while (drain(bio) && taken < size) {
        /* One line at most, so that the outbox needs room for only one prefix. */
        int piece = 1;
        size_t written;

        while (piece < PIECE_SIZE && taken + piece < size && data[taken + piece - 1] != '\n')
            piece++;
        BIO_set_next(bio, sink_over(&prefix->sink, prefix->outbox, prefix->capacity));
        base_of(bio)->bwrite(bio, data + taken, (size_t)piece, &written);
        BIO_set_next(bio, next);
        prefix->start = 0;
        prefix->end = prefix->sink.length;
        taken += piece;
    }
    return taken > 0 ? taken : -1;
}

/* OpenSSL's read drops the retry flags, so that "nothing yet" looks like the end. */
static int prefix_read(BIO *bio, char *out, int size)
{
    int count = BIO_read(BIO_next(bio), out, size);

    BIO_clear_retry_flags(bio);
    BIO_copy_next_retry(bio);
    return count;
}

static long prefix_ctrl(BIO *bio, int command, long number, void *pointer)
{
    struct prefix *prefix = state_of(bio);

    if (command == BIO_CTRL_RESET)
        prefix->start = prefix->end;
    if (command == BIO_CTRL_FLUSH && !drain(bio))
        return -1;
    if (command == BIO_CTRL_WPENDING && prefix->start < prefix->end)
        return prefix->end - prefix->start;
    return base_of(bio)->ctrl(bio, command, number, pointer);
}

static void prefix_release(void *state)
{
    OPENSSL_free(((struct prefix *)state)->outbox);
}

/* `indent` is at most 1024: BIO_printf allocates for longer text, and OpenSSL ignores a failure there. */
int EXPORT(prefix_filter_set)(BIO *bio, const char *text, int indent)
{
    struct prefix *prefix = state_of(bio);
    size_t text_size = strlen(text) + 1, waiting = (size_t)(prefix->end - prefix->start);
    size_t capacity = text_size + (size_t)indent + PIECE_SIZE + waiting;
    char *outbox = text_size < INT_MAX / 4 ? OPENSSL_malloc(capacity + text_size) : NULL;

    if (outbox == NULL)
        return fail_out_of_memory();
    if (waiting > 0)
        memcpy(outbox, prefix->outbox + prefix->start, waiting);
    memcpy(outbox + capacity, text, text_size);
    OPENSSL_free(prefix->outbox);
    *prefix =
        (struct prefix){.outbox = outbox, .capacity = (int)capacity, .end = (int)waiting, .text_is_new = 1};
    return (int)BIO_set_indent(bio, indent);
}

BIO *EXPORT(prefix_filter_new)(const char *text, int indent)
{
    static const struct overrides overrides = {.write = prefix_write,
                                               .read = prefix_read,
                                               .ctrl = prefix_ctrl,
                                               .release = prefix_release,
                                               .state_size = sizeof(struct prefix)};
    BIO *bio = derive(BIO_new(BIO_f_prefix()), &overrides);

    if (bio != NULL && prefix_filter_set(bio, text, indent) <= 0) {
        BIO_free(bio);
        return NULL;
    }
    return bio;
}
