/* The records in which details go to the wrapper. Each has a size, since a value may hold any byte. */
#pragma once

#include "details/details.h"

extern struct sink records;

/* Begins a record, and returns the sink to print its bytes to. */
BIO *record_open(int detail);
void record_close(void);

/* These return 1, so that they can stand among a decoder's conditions. */
int record_bytes(int detail, struct der bytes);
int record_mark(int detail);
int record_oid(int detail, struct der oid);
