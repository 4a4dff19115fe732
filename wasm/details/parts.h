#pragma once

#include "x509/x509.h"

/* Those of the last certificate that find_parts accepted. */
extern struct der parts[PART_COUNT];

/* Asks the reader whether the bytes begin with a certificate that has no flaw, and where its parts are. */
int find_parts(const unsigned char *data, int size);
