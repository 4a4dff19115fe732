/* A malformed name is an answer, but the wrapper takes any error that is raised for a lack of memory. */
#include <openssl/err.h>

#undef ERR_raise
#undef ERR_raise_data
#define ERR_raise(...) (void)0
#define ERR_raise_data(...) (void)0
