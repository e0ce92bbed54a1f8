/* What is made from a case's settings: its problem, in parts that are remade only when a key or a
 * symbol they depend on has changed. */
#ifndef FW_MODEL_H
#define FW_MODEL_H

#include "curve/outline.h"
#include "data/profile.h"
#include "io/symbols.h"
#include "problem/problem.h"

/* A part may depend on earlier ones. */
typedef enum fw_part_name {
    FW_PART_SURFACE_TABLE,
    FW_PART_DEFECT_TABLE,
    FW_PART_SURFACE,
    FW_PART_DEFECT,
    FW_PART_DENSITY,
    FW_PART_PROBES,
    FW_PART_ANGLES,
    FW_PART_COUNT
} fw_part_name;

typedef struct fw_part {
    fw_pool pool;
    fw_symbol_set uses;
    bool current;
} fw_part;

/* The surface or the defect, if it comes from a file. */
typedef struct fw_measured {
    char *path;
    fw_table table;
    fw_outline outline;
    fw_profile profile;
} fw_measured;

typedef struct fw_model {
    fw_settings *settings;
    fw_problem problem;
    fw_part parts[FW_PART_COUNT];
    fw_part *making;         /* gains the symbols that are used */
    fw_measured measured[2]; /* surface, defect */
    double low, high;        /* of the surface with its defect */
} fw_model;

/* The model must be zeroed or cleared, and must not move afterwards. It owns the settings. */
void fw_model_start(fw_model *model, fw_settings *settings);
void fw_model_clear(fw_model *model);

/* Bring the tables of the profile files up to date, or the whole problem. */
fw_status fw_model_read_files(fw_model *model);
fw_status fw_model_check(fw_model *model);

/* Read a key into settings->value for the part being made. */
fw_status fw_model_read(fw_model *model, size_t key);

/* The first `count` numbers of a key; they stay as they are if it is absent. */
fw_status fw_model_numbers(fw_model *model, size_t key, size_t count, double *numbers);

/* Make one part each, in its pool. `shape` is FW_KEY_SURFACE or FW_KEY_DEFECT. */
fw_status fw_make_table(fw_model *model, size_t shape, fw_pool *pool);
fw_status fw_make_surface(fw_model *model, fw_pool *pool);
fw_status fw_make_defect(fw_model *model, fw_pool *pool);
fw_status fw_make_density(fw_model *model, fw_pool *pool);
fw_status fw_make_probes(fw_model *model, fw_pool *pool);
fw_status fw_make_angles(fw_model *model, fw_pool *pool);

/* Fill in and check what is too cheap to keep: the wave before the parts, the rest after them. */
fw_status fw_make_wave(fw_model *model);
fw_status fw_make_incident(fw_model *model);
fw_status fw_make_method(fw_model *model);

#endif
