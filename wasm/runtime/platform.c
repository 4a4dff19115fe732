/* Stands in for the parts of libcrypto that would pull in the rest of it. */
#include <openssl/asn1.h>
#include <openssl/crypto.h>

/* Nothing here registers ex_data, so there is none to set up or release. */
int CRYPTO_new_ex_data(int class_index, void *owner, CRYPTO_EX_DATA *data)
{
    (void)class_index, (void)owner, (void)data;
    return 1;
}

void CRYPTO_free_ex_data(int class_index, void *owner, CRYPTO_EX_DATA *data)
{
    (void)class_index, (void)owner, (void)data;
}

/* OpenSSL's go through its template code, to the same effect. */
ASN1_INTEGER *ASN1_INTEGER_new(void)
{
    return ASN1_STRING_type_new(V_ASN1_INTEGER);
}

void ASN1_INTEGER_free(ASN1_INTEGER *integer)
{
    ASN1_STRING_free(integer);
}

/* Inlined so that the messages of OpenSSL's assertions, which nothing could print, are dropped. */
__attribute__((always_inline)) void OPENSSL_die(const char *message, const char *file, int line)
{
    (void)message, (void)file, (void)line;
    __builtin_trap();
}
