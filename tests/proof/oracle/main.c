#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oracle.h"

int asks(const struct question *question, const char *verb)
{
    return strcmp(question->verb, verb) == 0;
}

void put_number(long number)
{
    printf(" %ld", number);
}

void put_bytes(const void *data, long size)
{
    fputs(" x", stdout);
    for (const unsigned char *byte = data; size-- > 0; byte++) {
        putchar("0123456789abcdef"[*byte >> 4]);
        putchar("0123456789abcdef"[*byte & 15]);
    }
}

void put_printed(BIO *printed)
{
    char *data;
    long size = BIO_get_mem_data(printed, &data);

    put_bytes(data, size);
    (void)BIO_reset(printed);
}

int main(void)
{
    char *line = NULL, *rest;
    size_t capacity = 0;

    while (getline(&line, &capacity, stdin) > 0) {
        struct question question = {.verb = strtok_r(line, " ", &rest)};

        question.first = strtol(rest, &rest, 10);
        question.second = strtol(rest, &rest, 10);
        question.data = (unsigned char *)rest;
        for (rest++; *rest != '\n'; rest += 2)
            question.data[question.size++] = OPENSSL_hexchar2int(rest[0]) << 4 | OPENSSL_hexchar2int(rest[1]);
        question.data[question.size] = '\0';
        if (!answer_chain(&question) && !answer_verify(&question) && !answer_asn1(&question) &&
            !answer_structure(&question) && !answer_bio(&question) && !answer_pem(&question) &&
            !answer_details(&question)) {
            fprintf(stderr, "unknown verb %s\n", question.verb);
            return 1;
        }
        putchar('\n');
    }
    return 0;
}
