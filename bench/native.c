/*
 * Usage: native JOB PASSES <input
 * Does the work that many times. Prints the nanoseconds that the fastest pass took, a newline, and its
 * output.
 */
#include <openssl/asn1.h>
#include <openssl/evp.h>
#include <openssl/pem.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MOST_TIMES 16384
#define PIECE 65536
#define SMALL 64
#define LINE 62
#define KILOBYTE 1024

static char input[1 << 23], output[1 << 23];
static int input_size, time_count;
static ASN1_TIME *times[MOST_TIMES];

/* The usual recipe. Its ASN1_TIMEs are made beforehand, which the others don't get. */
static int print_times(void)
{
    int size = 0;

    for (int i = 0; i < time_count; i++) {
        BIO *bio = BIO_new(BIO_s_mem());

        ASN1_TIME_print(bio, times[i]);
        size += BIO_read(bio, output + size, 64);
        BIO_free(bio);
    }
    return size;
}

static int print_fields(void)
{
    BIO *bio = BIO_new(BIO_s_mem());
    int size = 0;

    for (int i = 0; i < time_count; i++) {
        BIO_puts(bio, "notAfter=");
        ASN1_TIME_print(bio, times[i]);
        BIO_puts(bio, "\n");
        size += BIO_read(bio, output + size, 64);
    }
    BIO_free(bio);
    return size;
}

static int move_bytes(void)
{
    BIO *bio = BIO_new(BIO_s_mem());
    int size = 0;

    while (size < input_size) {
        BIO_write(bio, input + size, SMALL);
        size += BIO_read(bio, output + size, SMALL);
    }
    BIO_free(bio);
    return size;
}

/* A NUL follows each line of the input. */
static int move_lines(void)
{
    BIO *bio = BIO_new(BIO_s_mem());
    int size = 0;

    for (int done = 0; done < input_size; done += LINE + 1) {
        BIO_puts(bio, input + done);
        size += BIO_gets(bio, output + size, 128);
    }
    BIO_free(bio);
    return size;
}

static int encode_each(void)
{
    int size = 0;

    for (int done = 0; done < input_size; done += KILOBYTE) {
        BIO *sink = BIO_new(BIO_s_mem()), *chain = BIO_push(BIO_new(BIO_f_base64()), sink);

        BIO_write(chain, input + done, KILOBYTE);
        (void)BIO_flush(chain);
        size += BIO_read(sink, output + size, 2 * KILOBYTE);
        BIO_free_all(chain);
    }
    return size;
}

static int read_blocks(void)
{
    BIO *bio = BIO_new_mem_buf(input, input_size);
    char *label, *header;
    unsigned char *data;
    int size = 0;

    for (long length; PEM_read_bio(bio, &label, &header, &data, &length); size += (int)length) {
        memcpy(output + size, data, (size_t)length);
        OPENSSL_free(label);
        OPENSSL_free(header);
        OPENSSL_free(data);
    }
    BIO_free(bio);
    return size;
}

static int encode(void)
{
    BIO *sink = BIO_new(BIO_s_mem()), *chain = BIO_push(BIO_new(BIO_f_base64()), sink);
    int size = 0;

    for (int done = 0; done < input_size; done += PIECE) {
        BIO_write(chain, input + done, PIECE);
        if (done + PIECE == input_size)
            (void)BIO_flush(chain);
        size += BIO_read(sink, output + size, 2 * PIECE);
    }
    BIO_free_all(chain);
    return size;
}

static int decode(void)
{
    BIO *chain = BIO_push(BIO_new(BIO_f_base64()), BIO_new_mem_buf(input, input_size));
    int size = 0;

    for (int count; (count = BIO_read(chain, output + size, PIECE)) > 0;)
        size += count;
    BIO_free_all(chain);
    return size;
}

static double nanoseconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static const struct job {
    const char *name;
    int (*work)(void);
} jobs[] = {{"times", print_times},  {"fields", print_fields}, {"bytes", move_bytes}, {"lines", move_lines},
            {"chains", encode_each}, {"blocks", read_blocks},  {"encode", encode},    {"decode", decode}};

int main(int count, char **arguments)
{
    int (*work)(void) = NULL;

    for (size_t i = 0; count == 3 && i < sizeof(jobs) / sizeof(jobs[0]); i++) {
        if (strcmp(arguments[1], jobs[i].name) == 0)
            work = jobs[i].work;
    }
    if (work == NULL)
        return 2;
    double best = 1e18;
    int size = 0;

    input_size = (int)fread(input, 1, sizeof(input) - 1, stdin);
    if (work == print_times || work == print_fields) {
        for (char *line = strtok(input, "\n"); line != NULL && time_count < MOST_TIMES;
             line = strtok(NULL, "\n"))
            ASN1_TIME_set_string(times[time_count++] = ASN1_TIME_new(), line);
    }
    for (long passes = strtol(arguments[2], NULL, 10); passes > 0; passes--) {
        double start = nanoseconds();

        size = work();
        double taken = nanoseconds() - start;

        best = taken < best ? taken : best;
    }
    printf("%.0f\n", best);
    fwrite(output, 1, (size_t)size, stdout);
    return 0;
}
