/* Included ahead of OpenSSL's tests, and of the files that only they need. */
#include <time.h>

/* Standalone wasm has no calendar: see calendar.c. */
#define gmtime gmtime_not_linked
#define localtime gmtime_not_linked
#define USE_TIMEGM
#define timegm calendar_seconds

struct tm *gmtime_not_linked(const time_t *instant);
time_t calendar_seconds(struct tm *fields);

/* wasm/runtime/platform.c has these two. */
#define ASN1_INTEGER_new template_ASN1_INTEGER_new
#define ASN1_INTEGER_free template_ASN1_INTEGER_free
