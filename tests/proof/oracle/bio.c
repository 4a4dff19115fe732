/* BIOs. `first` is a slot: each BIO made goes into that one, and a pair's other half into the next. */
#include <openssl/err.h>
#include <openssl/evp.h>
#include <stdlib.h>

#include "oracle.h"

#define SLOTS 16
#define LONGEST_READ (1 << 20)

static BIO *slots[SLOTS];
static char incoming[LONGEST_READ + 1];

static const struct {
    const char *verb;
    const BIO_METHOD *(*method)(void);
} kinds[] = {
    {"memory", BIO_s_mem},       {"secure", BIO_s_secmem},         {"datagram", BIO_s_dgram_mem},
    {"null", BIO_s_null},        {"base64", BIO_f_base64},         {"buffer", BIO_f_buffer},
    {"lines", BIO_f_linebuffer}, {"readBuffer", BIO_f_readbuffer}, {"prefix", BIO_f_prefix},
    {"passOn", BIO_f_null},
};

static int make(const struct question *question, BIO **slot)
{
    size_t size = (size_t)question->second;

    if (asks(question, "pair"))
        return BIO_new_bio_pair(slot, size, slot + 1, size);
    if (asks(question, "datagramPair"))
        return BIO_new_bio_dgram_pair(slot, size, slot + 1, size);
    if (asks(question, "callback"))
        return (*slot = BIO_new(stuttering_method())) != NULL;
    if (asks(question, "callbackFilter"))
        return (*slot = BIO_new(stuttering_filter())) != NULL;
    if (asks(question, "readOnly"))
        return (*slot = BIO_new_mem_buf(OPENSSL_memdup(question->data, question->size + 1),
                                        question->size)) != NULL;
    for (size_t i = 0; i < sizeof(kinds) / sizeof(kinds[0]); i++) {
        if (asks(question, kinds[i].verb))
            return (*slot = BIO_new(kinds[i].method())) != NULL;
    }
    return 0;
}

static void put_outcome(long result, const char *data)
{
    put_number(result);
    put_bytes(data, data == NULL ? 0 : result);
    put_number(ERR_GET_REASON(ERR_get_error()));
}

/* As a C program would: again, until all is taken or BIO_write fails. */
static long write_all(BIO *bio, const unsigned char *data, int size)
{
    int written = 0;

    for (int count; written < size && (count = BIO_write(bio, data + written, size - written)) > 0;)
        written += count;
    return written;
}

static void put_state(BIO *bio)
{
    put_number(BIO_pending(bio));
    put_number(BIO_wpending(bio));
    put_number(BIO_eof(bio));
    put_number(BIO_get_retry_flags(bio));
    put_number((long)BIO_number_read(bio));
    put_number((long)BIO_number_written(bio));
    put_number(BIO_method_type(bio));
}

int answer_bio(const struct question *question)
{
    BIO **slot = &slots[question->first], *bio = *slot;
    int number = (int)question->second;
    char *unread;

    ERR_clear_error();
    if (asks(question, "write")) {
        put_outcome(write_all(bio, question->data, question->size), NULL);
    } else if (asks(question, "writeOnce")) {
        put_outcome(BIO_write(bio, question->data, question->size), NULL);
    } else if (asks(question, "read")) {
        put_outcome(BIO_read(bio, incoming, number), incoming);
    } else if (asks(question, "gets")) {
        put_outcome(BIO_gets(bio, incoming, number + 1), incoming);
    } else if (asks(question, "getsInto")) {
        for (int i = 0; i < number; i++)
            incoming[i] = (char)0xee;
        put_outcome(BIO_gets(bio, incoming, number), NULL);
        put_bytes(incoming, number);
    } else if (asks(question, "getLine")) {
        put_outcome(BIO_get_line(bio, incoming, LONGEST_READ), incoming);
    } else if (asks(question, "peek")) {
        long size = BIO_get_mem_data(bio, &unread);

        put_outcome(size, unread);
    } else if (asks(question, "send")) {
        put_outcome(send_datagram(bio, question->data, question->size, number), NULL);
    } else if (asks(question, "receive")) {
        int ports[2] = {0, 0};

        put_outcome(receive_datagram(bio, incoming, LONGEST_READ, ports), incoming);
        put_number(ports[0]);
        put_number(ports[1]);
    } else if (asks(question, "ctrl")) {
        /* The data is the command's own number, in decimal. */
        put_outcome(BIO_ctrl(bio, number, strtol((char *)question->data, NULL, 10), NULL), NULL);
    } else if (asks(question, "state")) {
        put_state(bio);
    } else if (asks(question, "flags")) {
        BIO_set_flags(bio, number);
    } else if (asks(question, "setPrefix")) {
        put_outcome(BIO_set_prefix(bio, question->data) > 0 && BIO_set_indent(bio, number) > 0, NULL);
    } else if (asks(question, "push")) {
        BIO_push(bio, slots[number]);
    } else if (asks(question, "pop")) {
        BIO_pop(bio);
    } else if (asks(question, "free")) {
        BIO_free(bio);
    } else {
        return make(question, slot);
    }
    return 1;
}
