#pragma once

#include "runtime/der.h"

/* Decodes the extensions by which a path is judged, in a list that the reader has checked. */
void record_limits(struct der list);
