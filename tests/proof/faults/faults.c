/* wasm/heap.c, on a malloc that fails when a test says so. */
#include <stdlib.h>

#include "runtime/exports.h"

static int successes_left, failures_left, failures_made;

/* Lets `successes` allocations through and fails the next `failures`. Returns how many failed since the last
 * call. */
int EXPORT(plan_failures)(int successes, int failures)
{
    int made = failures_made;

    successes_left = successes;
    failures_left = failures;
    failures_made = 0;
    return made;
}

static void *faulty_malloc(size_t size)
{
    if (failures_left == 0 || successes_left-- > 0)
        return malloc(size);
    failures_left--;
    failures_made++;
    return NULL;
}

#define malloc faulty_malloc
#include "runtime/heap.c" /* NOLINT(bugprone-suspicious-include) */
