/*
 * Included ahead of OpenSSL's o_time.c. Nothing of ours goes through time_t, and libc's gmtime
 * would bring in time zones and the environment. A call would show as an unexpected import.
 */
#define gmtime gmtime_not_linked
