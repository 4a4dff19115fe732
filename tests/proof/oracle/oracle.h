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

/* Each returns 0 if the verb is not its own. */
int answer_asn1(const struct question *question);
int answer_bio(const struct question *question);
