/* Only in the whole module. It lets init() refuse the .wasm file of another build, whose layout may differ.
 */
#include "build_id.h"

#include "runtime/exports.h"

int EXPORT(module_build_id)(void)
{
    return BUILD_ID;
}
