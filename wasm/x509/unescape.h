#pragma once

/* Undoes, in place, what text formats and encodings do to ASCII. Returns the new end. */
unsigned char *unescape(unsigned char *start, unsigned char *end);
