/*
 * Usage: native times|encode|decode PASSES <input
 * Does the work that many times. Prints the nanoseconds that the fastest pass took, a newline, and its
 * output.
 */
#include <openssl/asn1.h>
#include <openssl/evp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MOST_TIMES 16384
#define PIECE 65536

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

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;
    int (*work)(void) = strcmp(arguments[1], "times") == 0    ? print_times
                        : strcmp(arguments[1], "encode") == 0 ? encode
                                                              : decode;
    double best = 1e18;
    int size = 0;

    input_size = (int)fread(input, 1, sizeof(input) - 1, stdin);
    if (work == print_times) {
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
