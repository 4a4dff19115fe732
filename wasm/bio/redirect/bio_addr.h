/*
 * Included ahead of OpenSSL's bio_addr.c. No name is ever looked up, but at the mere mention of
 * these, newer Emscripten adds helpers too late for link-time optimisation, and the link fails.
 */
#define getaddrinfo getaddrinfo_not_linked
#define getnameinfo getnameinfo_not_linked
#define gethostbyname gethostbyname_not_linked
