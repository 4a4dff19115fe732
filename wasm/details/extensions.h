#pragma once

#include "runtime/der.h"

/* Records each extension of a sound list, and decodes those that we know. */
void record_extensions(struct der list);
