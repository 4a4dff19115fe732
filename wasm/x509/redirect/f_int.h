/* Included ahead of OpenSSL's f_int.c: it only ever prints a serial number into a sink, two digits at a time.
 */
#define BIO_write sink_put
