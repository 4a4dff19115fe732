/* Where the wrapper puts the arguments and results of one call. */
#include "bio/bios.h"

char *EXPORT(staging_address)(void)
{
    static _Alignas(16) char staging[STAGING_SIZE];

    return staging;
}
