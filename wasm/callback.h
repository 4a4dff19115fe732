#pragma once

#include <openssl/bio.h>

int callback_start(void);
BIO *callback_new(int fixed);
