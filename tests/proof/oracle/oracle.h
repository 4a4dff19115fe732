/*
 * Native OpenSSL behind a line protocol. A question is a verb, two numbers and hex data. Its
 * answer is one line of fields, each a number or "x" and hex.
 */
#pragma once

#include <openssl/bio.h>

struct question {
    const char *verb;
    long first, second;
    unsigned char *data; /* followed by a NUL */
    int size;
};

int asks(const struct question *question, const char *verb);
void put_number(long number);
void put_bytes(const void *data, long size);
/* Puts what a memory BIO holds, and empties it. */
void put_printed(BIO *printed);

/* A BIO that moves from 0 to 8 hundred bytes a call, by turns; with 0 it asks for a retry. */
const BIO_METHOD *stuttering_method(void);

/* A filter that does the same with each call that it passes on. */
const BIO_METHOD *stuttering_filter(void);

/* From `port` to the next one, on 192.0.2.1. Both return a size or -1; `ports` are the local one and the
 * peer's. */
int send_datagram(BIO *bio, void *data, int size, int port);
int receive_datagram(BIO *bio, void *out, int size, int ports[2]);

/* Each returns 0 if the verb is not its own. */
int answer_asn1(const struct question *question);
int answer_structure(const struct question *question);
int answer_bio(const struct question *question);
int answer_pem(const struct question *question);
int answer_chain(const struct question *question);
int answer_verify(const struct question *question);
int answer_details(const struct question *question);
