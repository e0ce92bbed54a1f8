/* A search for the best values: what it is given, and one descent within it. */
#ifndef FW_FIT_SEARCH_H
#define FW_FIT_SEARCH_H

#include "api/fit/lanes.h"
#include "api/fit/sines.h"
#include "inverse/descent.h"

#define FW_MOST_FREE 100

typedef struct fw_free_number {
    char *name;
    double low, high;
} fw_free_number;

/* One descent, with its own case, wavelengths and tolerance. Free it with fw_object_free. */
typedef struct fw_stage {
    fw_pool pool;
    struct fw_search *search;
    fw_pass pass;
    fw_descent descent;
    bool has_descended;
    char refusal[FW_MESSAGE_SIZE]; /* of the last point that the case refused */
    char kink[FW_MESSAGE_SIZE];    /* why a derivative was last missing */
} fw_stage;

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

/* A stage that stands where `earlier` ended, or at the first guess if that is NULL. Nothing is
 * solved yet. Free it even after a failure. */
fw_status fw_stage_new(fw_search *search, const fw_stage *earlier, double shortest,
                       double tolerance, fw_stage **stage);

/* Evaluate and summarise the stage's best point. */
fw_status fw_stage_look(fw_stage *stage, bool with_jacobian);

/* The same, and go down from there. */
fw_status fw_stage_descend(fw_stage *stage);

/* A size that is typical of a free number, for want of one from the data. */
double fw_typical_size(const fw_search *search, size_t j);

#endif
