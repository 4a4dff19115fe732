/* Included ahead of OpenSSL's a_time.c: its printing goes through time_format.h. */
#include "time/time_format.h"

#define BIO_printf time_printf
#define BIO_snprintf time_snprintf
