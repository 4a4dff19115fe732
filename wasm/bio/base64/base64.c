/*
 * The base64 filter. OpenSSL's encodes and decodes; while decoding it reads through a guard that
 * lets only sound text by, so it never has cause to skip a line or to stop without a word.
 */
#include <limits.h>
#include <openssl/evp.h>
#include <sys/param.h>

#include "bio/base64/check.h"
#include "bio/bios.h"
#include "bio/derive.h"
#include "runtime/exports.h"

/* How much of the next BIO's text is looked at to count what it decodes to. More would make a loop of short
 * reads quadratic. */
#define LONGEST_LOOK (64 * 1024)

enum direction { IDLE, ENCODING, DECODING };

struct base64 {
    BIO *guard;
    BIO *source; /* the filter's real next BIO, while the guard takes its place */
    struct base64_check check;
    uint64_t decoded; /* bytes given out */
    int unencoded;    /* bytes that wait for their group of three, when there are no newlines */
    int source_ended;
    int flags; /* BIO_FLAGS_BASE64_NO_NL or 0, as the user chose for encoding */
    enum direction direction;
};

/* Always asks for a retry when it has nothing: OpenSSL takes any other answer as final. */
static int guard_read(BIO *guard, char *out, int size)
{
    struct base64 *base64 = BIO_get_data(guard);
    int count = base64->check.flaw != 0 || has_failed() ? -1 : BIO_read(base64->source, out, size);

    base64->source_ended = count == 0;
    if (count > 0)
        count = base64_check(&base64->check, (unsigned char *)out, count);
    BIO_clear_retry_flags(guard);
    if (count > 0)
        return count;
    BIO_set_retry_read(guard);
    return -1;
}

static long guard_ctrl(BIO *guard, int command, long number, void *pointer)
{
    (void)guard, (void)command, (void)number, (void)pointer;
    return 0;
}

/* Sends a command to OpenSSL's filter and no further. */
static long ctrl_alone(BIO *bio, int command)
{
    BIO *next = BIO_next(bio);

    BIO_set_next(bio, ((struct base64 *)state_of(bio))->guard);
    long result = base_of(bio)->ctrl(bio, command, 0, NULL);

    BIO_set_next(bio, next);
    return result;
}

static void turn(BIO *bio, enum direction direction)
{
    struct base64 *base64 = state_of(bio);

    ctrl_alone(bio, BIO_CTRL_RESET);
    base64->check = (struct base64_check){0};
    base64->decoded = 0;
    base64->unencoded = 0;
    base64->direction = direction;
    /* Decoding without this flag skips lines; with it, line ends are still allowed. */
    BIO_clear_flags(bio, BIO_FLAGS_BASE64_NO_NL);
    BIO_set_flags(bio, direction == DECODING ? BIO_FLAGS_BASE64_NO_NL : base64->flags);
}

/* Whether a read would bring bytes or an error, whatever the next BIO has left. */
static int holds_input(BIO *bio)
{
    struct base64 *base64 = state_of(bio);

    return base64->direction == DECODING &&
           (base64->check.group != 0 || base64->check.flaw != 0 || ctrl_alone(bio, BIO_CTRL_PENDING) > 0);
}

static int base64_write(BIO *bio, const char *data, int size)
{
    if (holds_input(bio))
        return fail(REASON_BASE64_DECODING, 0);
    struct base64 *base64 = state_of(bio);

    if (base64->direction != ENCODING)
        turn(bio, ENCODING);
    int count = base_of(bio)->bwrite_old(bio, data, size);

    if (count > 0 && base64->flags != 0)
        base64->unencoded = (base64->unencoded + count % 3) % 3;
    return count;
}

static int base64_read(BIO *bio, char *out, int size)
{
    struct base64 *base64 = state_of(bio);

    /* OpenSSL would drop what it has yet to encode. */
    if (base64->direction == ENCODING && BIO_flush(bio) <= 0)
        return -1;
    if (base64->direction != DECODING)
        turn(bio, DECODING);
    base64->source = BIO_next(bio);
    base64->source_ended = 0;
    BIO_set_next(bio, base64->guard);
    int count = base_of(bio)->bread_old(bio, out, size);

    BIO_set_next(bio, base64->source);
    /* OpenSSL stops at the padding; what follows it must still be looked at. */
    if (count == 0) {
        char rest[64];

        while (guard_read(base64->guard, rest, sizeof(rest)) > 0)
            continue;
    }
    BIO_clear_retry_flags(bio);
    if (count <= 0 && base64->check.flaw != 0)
        return fail(base64->check.flaw, base64->check.offset);
    BIO_copy_next_retry(bio);
    if (count > 0) {
        base64->decoded += (uint64_t)count;
        return count;
    }
    if (!base64->source_ended)
        return -1;
    return base64->check.group != 0 ? fail(REASON_BASE64_CUT_OFF, base64->check.offset) : 0;
}

/* After a seek further down. */
void EXPORT(base64_drop_input)(BIO *bio)
{
    if (((struct base64 *)state_of(bio))->direction == DECODING)
        turn(bio, IDLE);
}

/* Never fewer bytes than reads would bring: text that is not looked at counts as digits. OpenSSL counts the
 * text itself. */
static long count_readable(BIO *bio)
{
    struct base64 *base64 = state_of(bio);
    struct base64_check check = base64->check;
    long held = base64->direction == DECODING ? ctrl_alone(bio, BIO_CTRL_PENDING) : 0;
    int64_t waiting = waiting_input(BIO_next(bio));

    /* With 0, a loop that reads while anything is pending would never meet the error. */
    if (check.flaw != 0)
        return held + 1;
    if (waiting == 0)
        return held;
    char *text = NULL;
    int visible = visible_input(BIO_next(bio), &text);
    int size = MIN(visible, LONGEST_LOOK);
    int64_t unseen = waiting - base64_check(&check, (unsigned char *)text, size);
    int64_t count = ((int64_t)check.digits + unseen) * 3 / 4 - (int64_t)base64->decoded;

    return (long)MIN(MAX(count, held + (check.flaw != 0)), INT_MAX);
}

static uint64_t encoded_so_far(BIO *bio)
{
    return BIO_number_written(BIO_next(bio)) + (uint64_t)ctrl_alone(bio, BIO_CTRL_WPENDING);
}

/* A flush that must be retried may or may not have reached the last group. */
static long flush_encoded(BIO *bio)
{
    uint64_t before = encoded_so_far(bio);
    long result = base_of(bio)->ctrl(bio, BIO_CTRL_FLUSH, 0, NULL);

    if (encoded_so_far(bio) != before)
        ((struct base64 *)state_of(bio))->unencoded = 0;
    return result;
}

/* OpenSSL keeps one buffer for both directions, and some commands take it for the other's. */
static long base64_ctrl(BIO *bio, int command, long number, void *pointer)
{
    struct base64 *base64 = state_of(bio);

    if (command == BIO_CTRL_RESET)
        turn(bio, IDLE);
    if (command == BIO_CTRL_EOF && holds_input(bio))
        return 0;
    if (command == BIO_CTRL_PENDING)
        return count_readable(bio);
    long unwritten = command == BIO_CTRL_WPENDING && base64->direction == ENCODING
                         ? ctrl_alone(bio, command) + base64->unencoded
                         : 0;

    if (unwritten > 0 || BIO_next(bio) == NULL)
        return unwritten;
    if (command == BIO_CTRL_FLUSH && base64->direction == ENCODING)
        return flush_encoded(bio);
    long result = BIO_ctrl(BIO_next(bio), command, number, pointer);

    if (command == BIO_CTRL_FLUSH)
        BIO_copy_next_retry(bio);
    return result;
}

static void base64_release(void *state)
{
    BIO_free(((struct base64 *)state)->guard);
}

BIO *EXPORT(base64_filter_new)(int newlines)
{
    static const BIO_METHOD guard_method = {.bread = bread_conv, .bread_old = guard_read, .ctrl = guard_ctrl};
    static const struct overrides overrides = {.write = base64_write,
                                               .read = base64_read,
                                               .ctrl = base64_ctrl,
                                               .release = base64_release,
                                               .state_size = sizeof(struct base64)};
    BIO *bio = derive(BIO_new(BIO_f_base64()), &overrides);

    if (bio == NULL)
        return NULL;
    struct base64 *base64 = state_of(bio);

    base64->flags = newlines ? 0 : BIO_FLAGS_BASE64_NO_NL;
    base64->guard = BIO_new(&guard_method);
    if (base64->guard == NULL) {
        BIO_free(bio);
        return NULL;
    }
    BIO_set_data(base64->guard, base64);
    return bio;
}
