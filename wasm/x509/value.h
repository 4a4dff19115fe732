/* Values that we step over, but that OpenSSL's decoder looks into. */
#pragma once

#include "runtime/der.h"

/* Whether OpenSSL would load that content under that identifier, and keep it as it is. */
int value_is_sound(int identifier, struct der content);

/* der_take that counts a doubt for a value which is not sound. */
int value_take(struct der *der, int identifier, struct der *content);
