/* Questions about a case, answered from its record (FURROW_TEXT_RECORD). */
#ifndef CLI_BASE_RECORD_H
#define CLI_BASE_RECORD_H

int record_has_key(const char *record, const char *key);

/* The path given for surface_file or defect_file, which ends with its line; or NULL. */
const char *record_profile(const char *record, const char *key);

/* Whether a key or parameter, in lower case, bears only on the incident field and on what is read
 * out, so that changing it keeps the solver's factorisations. */
int record_spares_surface(const char *record, const char *name);

#endif
