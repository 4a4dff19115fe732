/* The calendar that OpenSSL's tests expect of libc, on JavaScript's Date. The module itself needs none. */
#include <time.h>

void harness_fields(double seconds, struct tm *out);
double harness_seconds(const struct tm *fields);

struct tm *gmtime_not_linked(const time_t *instant)
{
    static struct tm fields;

    harness_fields((double)*instant, &fields);
    return &fields;
}

time_t calendar_seconds(struct tm *fields)
{
    return (time_t)harness_seconds(fields);
}
