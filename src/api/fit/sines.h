/* A free defect: the case's own, plus a sum of c_j sin(j pi (x - from) / width) over its range. */
#ifndef FW_FIT_SINES_H
#define FW_FIT_SINES_H

#include "io/text/settings.h"

#define FW_FEWEST_TERMS 8
#define FW_MOST_TERMS 100

typedef struct fw_sines {
    char *given; /* the case's expression; NULL if it has none, or 0 */
    double from, to;
    char names[FW_MOST_TERMS][FW_NAME_SIZE]; /* of the parameters that stand for the c_j */
} fw_sines;

/* Check that the case's defect can be freed, and give the case a faint one. */
fw_status fw_sines_start(fw_pool *pool, furrow_case *description, fw_sines *sines);

/* Read the range from a checked case. */
fw_status fw_sines_place(furrow_case *checked, fw_sines *sines);

/* So many terms hold all that waves of this length can see. */
size_t fw_sines_needed(const fw_sines *sines, double wavelength);

/* Set the case's defect, with these numbers for the c_j, or with parameters if they are NULL. */
fw_status fw_sines_write(const fw_sines *sines, size_t terms, const double *coefficients,
                         furrow_case *description);

/* Term j, counted from 0, without its c_j. */
double fw_sine(const fw_sines *sines, size_t j, double x);

#endif
