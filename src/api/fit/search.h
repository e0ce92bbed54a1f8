/* A search for the best values: what it is given, checked against the case. */
#ifndef FW_FIT_SEARCH_H
#define FW_FIT_SEARCH_H

#include "api/fit/lanes.h"
#include "api/fit/sines.h"

#define FW_MOST_FREE 100

typedef struct fw_free_number {
    char *name;
    double low, high;
} fw_free_number;

typedef struct fw_search {
    fw_pool pool;
    /* The caller gives these. */
    const fw_measurements *data;
    size_t count;
    const fw_free_number *numbers;
    bool frees_defect;
    int (*watch)(void *user, size_t step, double misfit);
    void *user;
    /* fw_search_begin makes these. */
    furrow_case *description; /* a copy, with a parameter for each term of a free defect */
    fw_campaign campaign;
    fw_lanes *lanes;
    fw_sines sines;
    size_t most_terms;
    double tolerance; /* that the case or the data give, 0 if it varies, or NaN if they give none */
    double guesses[FW_MOST_FREE];                    /* as the case has them */
    const char *names[FW_MOST_FREE + FW_MOST_TERMS]; /* of the numbers, and then of the terms */
    double longest, shortest;                        /* of the wavelengths */
    size_t steps, solves;
} fw_search;

/* Start from fw_object_new, and end with fw_search_free whatever fails. */
fw_status fw_search_begin(fw_search *search, const furrow_case *description);
void fw_search_free(fw_search *search);

bool fw_starts_at_zero(const fw_search *search, size_t j);

/* A size that is typical of a free number, for want of one from the data. */
double fw_typical_size(const fw_search *search, size_t j);

#endif
