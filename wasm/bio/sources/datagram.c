/* Datagram memory BIOs and pairs. */
#include "crypto/bio/bio_local.h"

#include "bio/bios.h"
#include "bio/derive.h"
#include "runtime/errors.h"
#include "runtime/exports.h"

/* What OpenSSL stores with each datagram: its length and two addresses. */
#define HEADER_SIZE (sizeof(size_t) + 2 * sizeof(BIO_ADDR))
#define ALL_CAPS                                                                                             \
    (BIO_DGRAM_CAP_HANDLES_SRC_ADDR | BIO_DGRAM_CAP_HANDLES_DST_ADDR | BIO_DGRAM_CAP_PROVIDES_SRC_ADDR |     \
     BIO_DGRAM_CAP_PROVIDES_DST_ADDR)

struct datagram {
    int grows;
    int is_hung_up; /* the other half counts as freed, though it is kept for what it wrote */
};

void EXPORT(datagram_hang_up)(BIO *bio)
{
    ((struct datagram *)state_of(bio))->is_hung_up = 1;
}

/* Raises the error if so. */
static int is_broken(BIO *bio, int is_reading)
{
    if (!((struct datagram *)state_of(bio))->is_hung_up || (is_reading && BIO_pending(bio) > 0))
        return 0;
    BIO_clear_retry_flags(bio);
    ERR_raise(ERR_LIB_BIO, BIO_R_BROKEN_PIPE);
    return 1;
}

/*
 * Called when a datagram didn't fit; says whether to try again. Growing happens here, between
 * writes: OpenSSL grows in the middle of one, and damages the queue if memory runs out then.
 */
static int make_room(BIO *bio, int size)
{
    size_t capacity = BIO_get_write_buf_size(bio, 0), needed = (size_t)size + HEADER_SIZE;

    if (has_failed())
        return 0;
    if (((struct datagram *)state_of(bio))->grows) {
        if (capacity + needed > INT_MAX / 2)
            fail_out_of_memory();
        else if (BIO_set_write_buf_size(bio, (long)(capacity + capacity / 2 + needed)))
            return 1;
    } else if (needed > capacity) {
        /* OpenSSL would ask for a retry that can never succeed. */
        fail(REASON_SINK_FULL, (int)needed);
    }
    if (has_failed())
        BIO_clear_retry_flags(bio);
    return 0;
}

static int datagram_write(BIO *bio, const char *data, int size)
{
    int result;

    if (is_broken(bio, 0))
        return -1;
    do
        result = base_of(bio)->bwrite_old(bio, data, size);
    while (result < 0 && make_room(bio, size));
    return result;
}

static int datagram_read(BIO *bio, char *out, int size)
{
    if (is_broken(bio, 1))
        return -1;
    int result = base_of(bio)->bread_old(bio, out, size);

    /* OpenSSL gives no reason when it refuses to truncate. */
    return result < 0 && !BIO_should_retry(bio) ? fail(REASON_SINK_FULL, BIO_pending(bio)) : result;
}

static BIO *prepare(BIO *bio, int grows)
{
    static const struct overrides overrides = {
        .write = datagram_write, .read = datagram_read, .state_size = sizeof(struct datagram)};

    if (derive(bio, &overrides) == NULL)
        return NULL;
    ((struct datagram *)state_of(bio))->grows = grows;
    BIO_dgram_set_local_addr_enable(bio, 1);
    return bio;
}

/* A `buffer_size` of 0 lets it grow. */
BIO *EXPORT(datagram_new)(int buffer_size)
{
    BIO *bio = BIO_new(BIO_s_dgram_mem());

    if (bio == NULL ||
        !BIO_set_write_buf_size(bio, buffer_size != 0 ? buffer_size : (long)BIO_get_write_buf_size(bio, 0))) {
        BIO_free(bio);
        return NULL;
    }
    BIO_dgram_set_caps(bio, ALL_CAPS);
    return prepare(bio, buffer_size == 0);
}

int EXPORT(datagram_pair_new)(int first_size, int second_size, struct halves *out)
{
    if (!BIO_new_bio_dgram_pair(&out->first, (size_t)first_size, &out->second, (size_t)second_size))
        return 0;
    /* A half may use local addresses only once the other says that it handles them. */
    BIO_dgram_set_caps(out->first, ALL_CAPS);
    BIO_dgram_set_caps(out->second, ALL_CAPS);
    if (prepare(out->first, 0) == NULL)
        BIO_free(out->second);
    else if (prepare(out->second, 0) == NULL)
        BIO_free(out->first);
    return !has_failed();
}

static BIO_ADDR *to_openssl(const struct address *address, BIO_ADDR *out)
{
    int family = address->size == 4 ? AF_INET : AF_INET6;

    BIO_ADDR_clear(out);
    return BIO_ADDR_rawmake(out, family, address->bytes, (size_t)address->size,
                            __builtin_bswap16((uint16_t)address->port))
               ? out
               : NULL;
}

static void from_openssl(const BIO_ADDR *address, struct address *out)
{
    size_t size = 0;

    BIO_ADDR_rawaddress(address, out->bytes, &size);
    out->size = (int)size;
    out->port = __builtin_bswap16(BIO_ADDR_rawport(address));
}

int EXPORT(datagram_send)(BIO *bio, char *data, int size, const struct address addresses[2])
{
    BIO_ADDR local, peer;
    BIO_MSG message = {.data = data,
                       .data_len = (size_t)size,
                       .local = to_openssl(&addresses[0], &local),
                       .peer = to_openssl(&addresses[1], &peer)};
    size_t sent;

    if (is_broken(bio, 0))
        return -1;
    BIO_clear_retry_flags(bio);
    while (!BIO_sendmmsg(bio, &message, sizeof(message), 1, 0, &sent)) {
        if (!make_room(bio, size)) {
            if (!has_failed())
                BIO_set_retry_write(bio);
            return -1;
        }
    }
    return size;
}

int EXPORT(datagram_receive)(BIO *bio, char *out, int size, struct address addresses[2])
{
    BIO_ADDR local, peer;
    BIO_MSG message = {.data = out, .data_len = (size_t)size, .local = &local, .peer = &peer};
    size_t received;

    if (is_broken(bio, 1) || !BIO_recvmmsg(bio, &message, sizeof(message), 1, 0, &received))
        return -1;
    from_openssl(&local, &addresses[0]);
    from_openssl(&peer, &addresses[1]);
    return (int)message.data_len;
}
