/* Included ahead of OpenSSL's a_time.c: its printing goes through time_format.c. */
#define BIO_printf time_printf
#define BIO_snprintf time_snprintf
