/* Start-up, and the addresses of the static areas that the wrapper reads and writes. */
#include "asn1_time.h"
#include "build_id.h"
#include "callback.h"
#include "errors.h"
#include "exports.h"
#include "sink.h"

/* Mirrored in ts/runtime/instance.ts and ts/runtime/staging.ts. */
static struct {
    struct failure *failure;
    struct time_scratch *time_scratch;
    char *staging;
    int *results;
} layout;
static _Alignas(16) char staging[32 * 1024];
static int results[16];

/* Lets the wrapper refuse a .wasm file of another build, whose layout may differ. */
int EXPORT(module_build_id)(void)
{
    return BUILD_ID;
}

void *EXPORT(module_start)(void)
{
    layout.failure = &failure;
    layout.time_scratch = &time_scratch;
    layout.staging = staging;
    layout.results = results;
    return sink_start() && callback_start() ? &layout : NULL;
}
