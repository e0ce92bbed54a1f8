/* Questions about a case, answered from its record (FURROW_TEXT_RECORD). */
#ifndef CLI_BASE_RECORD_H
#define CLI_BASE_RECORD_H

#include <stddef.h>

int record_has_key(const char *record, const char *key);

/* Whether the name stands anywhere in the record. */
int record_mentions(const char *record, const char *name);

/* How many plain numbers a key starts with. They are stored too, unless `numbers` is NULL. */
size_t record_numbers(const char *record, const char *key, double *numbers);

/* Whether a key or parameter, in lower case, bears only on the incident field and on what is read
 * out, so that changing it keeps the solver's factorisations. */
int record_spares_surface(const char *record, const char *name);

#endif
