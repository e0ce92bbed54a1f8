/* What is made from a case's settings: its problem, and what was read on the way. io/model/build.h
 * brings it up to date, and the other files of this folder make one part each. */
#ifndef FW_MODEL_MODEL_H
#define FW_MODEL_MODEL_H

#include "data/profile.h"
#include "io/model/files.h"
#include "io/text/symbols.h"
#include "problem/problem.h"

/* The parts that are kept until something they depend on changes, which may be an earlier one. */
typedef enum fw_memo_name {
    FW_MEMO_SURFACE_TABLE,
    FW_MEMO_DEFECT_TABLE,
    FW_MEMO_MATERIAL_FILES,
    FW_MEMO_MEDIA,
    FW_MEMO_SURFACE,
    FW_MEMO_DEFECT,
    FW_MEMO_FACES,
    FW_MEMO_BODIES,
    FW_MEMO_SURVEY,
    FW_MEMO_DENSITY,
    FW_MEMO_PROBES,
    FW_MEMO_ANGLES,
    FW_MEMO_DETECTORS,
    FW_MEMO_COUNT
} fw_memo_name;

typedef struct fw_memo {
    fw_pool pool;
    fw_symbol_set uses;
    bool current;
    bool unsearched; /* as in fw_function */
} fw_memo;

/* The surface or the defect, if it comes from a file. */
typedef struct fw_measured {
    char *path; /* NULL if it does not */
    fw_table table;
    fw_profile profile;
} fw_measured;

/* Where a region's medium comes from. */
typedef struct fw_filling {
    size_t key, item;
    fw_material_form form;
    const fw_case_file *file; /* or NULL */
    fw_complex index;         /* taken from the file */
    double dropped;           /* the file's k, if that was left out */
} fw_filling;

typedef struct fw_model {
    fw_settings *settings;
    fw_case_files files;
    fw_problem problem;
    bool checked; /* the problem is that of the settings */
    fw_memo memos[FW_MEMO_COUNT];
    fw_memo *making;                 /* gains the symbols that are used */
    fw_measured measured[2];         /* surface, defect */
    fw_filling *fillings;            /* of each region */
    fw_medium *surveyed;             /* the media when the survey was made */
    fw_curve added;                  /* to the surface by a defect that is a function */
    const struct fw_model *original; /* of which this is a small variation, or NULL */
    /* When nothing repeats: how many times longer the period would have to be to meet the limit
     * that was passed. */
    double shortfall;
} fw_model;

/* The model must be zeroed or cleared, and must not move afterwards. It owns the settings. */
void fw_model_start(fw_model *model, fw_settings *settings);
void fw_model_clear(fw_model *model);

/* Read a key into settings->value for the memo being made. */
fw_status fw_model_read(fw_model *model, size_t key);

/* The first `count` numbers of a key; they stay as they are if it is absent. */
fw_status fw_model_numbers(fw_model *model, size_t key, size_t count, double *numbers);

/* Start to read a part of an item, and end that with the reading's status. */
fw_reading fw_model_reading(fw_model *model);
fw_status fw_model_end_reading(fw_model *model, size_t key, size_t item, fw_status status);

/* As fw_passes, for a length in periods that a longer period would bring within its limit. */
bool fw_outgrows(fw_model *model, double periods, double limit);

/* Which of its three keys describes FW_KEY_SURFACE or FW_KEY_DEFECT. */
size_t fw_shape_given(const fw_settings *settings, size_t shape);

/* Whether the case has a key for a defect, even if that changes nothing. */
bool fw_names_defect(const fw_settings *settings);

/* "the substrate", or "body 2 (line 7)". */
#define FW_REGION_NAME_SIZE 80
void fw_name_region(const fw_model *model, size_t region, char name[FW_REGION_NAME_SIZE]);

/* From the origin, along x or z. */
double fw_reach(fw_point point);

/* Of the cover, in a period. */
double fw_wavelengths_per_period(const fw_problem *problem);

#endif
