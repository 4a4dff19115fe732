#pragma once

#include "verify/links.h"

/* The subject and the issuer, and the attributes of the subject that name constraints apply to. */
void record_own_names(struct der subject, struct der issuer);

/* Steps over a GeneralName. Returns 0 if it is corrupt. */
int record_general_name(struct der *der);
