/* Formats that a_time.c doesn't use today, and one that it does. */
#include "runtime/exports.h"
#include "time/time_format.h"

int EXPORT(print_format)(int which)
{
    const char *formats[] = {"%02d", "%x",  "%ld", "%-2d", "%10d",
                             "%.2d", "%3s", "%%",  "%",    "%d%d%d%d%d%d%d%d%d"};
    char out[32];

    return time_snprintf(out, sizeof(out), formats[which], 7);
}
