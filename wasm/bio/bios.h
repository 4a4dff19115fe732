/* The BIO functions that the wrapper calls. A NULL or negative result comes with a failure raised. */
#pragma once

#include <openssl/bio.h>
#include <openssl/buffer.h>

#include "runtime/exports.h"

#define STAGING_SIZE (32 * 1024)
SHARE(STAGING_SIZE);

int secure_heap_start(size_t size);

/* A stretch of a BUF_MEM, and with it the duty to free that BUF_MEM. */
SHARED struct span {
    BUF_MEM *storage;
    char *data;
    int length;
    int secure;
};

SHARED struct halves {
    BIO *first, *second;
};

int buffer_new(int size, struct span *out);
void buffer_free(BUF_MEM *storage);

BIO *memory_new(int secure, int max_size, int keep_on_reset);
BIO *memory_new_read_only(const char *data, int length);
void memory_adopt(BIO *bio, BUF_MEM *storage, char *data, int length);
int memory_detach(BIO *bio, struct span *out);
char *memory_reserve(BIO *bio, int size);
void memory_commit(BIO *bio, int size);
int memory_take_line(BIO *bio, int most);
int memory_pending(BIO *bio);
char *memory_unread(BIO *bio);
void memory_consume(BIO *bio, int size);
int memory_line_size(BIO *bio, int searched);

BIO *null_sink_new(void);
int pair_new(int first_size, int second_size, struct halves *out);
BIO *datagram_new(int buffer_size);
int datagram_pair_new(int first_size, int second_size, struct halves *out);
void datagram_hang_up(BIO *bio);

SHARED struct address {
    int size; /* 4 for IPv4, 16 for IPv6, 0 for none */
    int port;
    unsigned char bytes[16];
};

/* `addresses` are the local one, then the peer's. A negative result with no failure means retry. */
int datagram_send(BIO *bio, char *data, int size, const struct address addresses[2]);
int datagram_receive(BIO *bio, char *out, int size, struct address addresses[2]);

BIO *null_filter_new(void);
BIO *buffer_filter_new(void);
BIO *line_filter_new(void);
BIO *read_filter_new(void);
BIO *prefix_filter_new(const char *prefix, int indent);
int prefix_filter_set(BIO *bio, const char *prefix, int indent);
BIO *base64_filter_new(int newlines);

int buffer_print_time(int type, int length, int flags, char *out, int capacity, int may_cut);

int filter_input_size(BIO *bio);
void buffer_drop_input(BIO *bio);
void base64_drop_input(BIO *bio);

/* As much of what a read from `bio` would bring as can be looked at in place. */
int visible_input(BIO *bio, char **data);
/* BIO_pending, but a buffer that holds input does not hide what waits below it. */
int64_t waiting_input(BIO *bio);

int bio_read(BIO *bio, char *out, int size);
void bio_insert(BIO *between, BIO *bio);
int bio_gets(BIO *bio, char *out, int size);
int bio_flush(BIO *bio);
