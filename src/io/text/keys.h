/* The keys of a case file, and what each accepts. */
#ifndef FW_KEYS_H
#define FW_KEYS_H

#include "data/text.h"

#include <stdint.h>

/* In the order of the record. A shape's keys follow its first as in fw_shape_key. */
typedef enum fw_key {
    FW_KEY_PERIOD,
    FW_KEY_WAVENUMBER,
    FW_KEY_WAVELENGTH,
    FW_KEY_FREQUENCY,
    FW_KEY_ENERGY,
    FW_KEY_SPEED,
    FW_KEY_UNIT,
    FW_KEY_SURFACE,
    FW_KEY_SURFACE_POINTS,
    FW_KEY_SURFACE_FILE,
    FW_KEY_SURFACE_COLUMNS,
    FW_KEY_SURFACE_ROW,
    FW_KEY_SURFACE_STEP,
    FW_KEY_SURFACE_CROP,
    FW_KEY_SURFACE_SCALE,
    FW_KEY_SURFACE_LEVEL,
    FW_KEY_SURFACE_FOLD,
    FW_KEY_SURFACE_SHIFT,
    FW_KEY_DEFECT,
    FW_KEY_DEFECT_POINTS,
    FW_KEY_DEFECT_FILE,
    FW_KEY_DEFECT_COLUMNS,
    FW_KEY_DEFECT_ROW,
    FW_KEY_DEFECT_STEP,
    FW_KEY_DEFECT_CROP,
    FW_KEY_DEFECT_SCALE,
    FW_KEY_DEFECT_LEVEL,
    FW_KEY_DEFECT_FOLD,
    FW_KEY_DEFECT_SHIFT,
    FW_KEY_DEFECT_RANGE,
    FW_KEY_MATERIAL,
    FW_KEY_COVER,
    FW_KEY_LAYER,
    FW_KEY_SUBSTRATE,
    FW_KEY_BODY,
    FW_KEY_DEFECT_BODY,
    FW_KEY_CORNER_RADIUS,
    FW_KEY_POLARISATION,
    FW_KEY_BOUNDARY,
    FW_KEY_IMPEDANCE,
    FW_KEY_INCIDENT,
    FW_KEY_ANGLE,
    FW_KEY_SOURCE,
    FW_KEY_WAIST,
    FW_KEY_FOCUS,
    FW_KEY_DENSITY,
    FW_KEY_PROBE,
    FW_KEY_FAR_FIELD,
    FW_KEY_FAR_FIELD_BELOW,
    FW_KEY_DETECTOR,
    FW_KEY_CROSS_SECTION,
    FW_KEY_TOLERANCE,
    FW_KEY_CHECK_FIELD,
    FW_KEY_METHOD,
    FW_KEY_MESH_SIZE,
    FW_KEY_BLOCH_POINTS,
    FW_KEY_HEIGHT,
    FW_KEY_PRECONDITIONER,
    FW_KEY_COUNT
} fw_key;

/* Added to FW_KEY_SURFACE or FW_KEY_DEFECT. */
typedef enum fw_shape_key {
    FW_SHAPE_POINTS = 1,
    FW_SHAPE_FILE,
    FW_SHAPE_COLUMNS,
    FW_SHAPE_ROW,
    FW_SHAPE_STEP,
    FW_SHAPE_CROP,
    FW_SHAPE_SCALE,
    FW_SHAPE_LEVEL,
    FW_SHAPE_FOLD,
    FW_SHAPE_SHIFT
} fw_shape_key;

typedef uint64_t fw_key_set;
#define FW_KEY_BIT(key) ((fw_key_set)1 << (key))

#define FW_KEYS(first, last) ((FW_KEY_BIT(FW_KEY_##last) << 1) - FW_KEY_BIT(FW_KEY_##first))

/* The places of some keys' words among their choices. */
enum {
    FW_TE,
    FW_TM,
    FW_UNPOLARISED
};
enum {
    FW_DIRICHLET,
    FW_NEUMANN,
    FW_IMPEDANCE
};

typedef enum fw_value_kind {
    FW_VALUE_NUMBER,
    FW_VALUE_PAIR,
    FW_VALUE_FACTORS, /* one number for both axes, or one for each */
    FW_VALUE_POINTS,
    FW_VALUE_ANGLES,
    FW_VALUE_FUNCTION,
    FW_VALUE_WORD,
    FW_VALUE_PATH,
    FW_VALUE_ROW, /* a number, or the word "mean" as 0 */
    FW_VALUE_COMPLEX,
    FW_VALUE_DETECTORS,
    /* These hold materials. */
    FW_VALUE_MATERIAL,
    FW_VALUE_DECLARATIONS,
    FW_VALUE_LAYERS,
    FW_VALUE_BODIES
} fw_value_kind;

typedef enum fw_value_rule {
    FW_RULE_FINITE,
    FW_RULE_POSITIVE,
    FW_RULE_NOT_NEGATIVE,
    FW_RULE_NONZERO,
    FW_RULE_RISING,
    FW_RULE_INCOMING,
    FW_RULE_OUTGOING,
    FW_RULE_TOLERANCE,
    FW_RULE_COUNT
} fw_value_rule;

typedef struct fw_key_rules {
    const char *name;
    fw_value_kind kind;
    fw_value_rule rule;
    const char *form;     /* the words to choose from, a function's variable, or an example */
    const char *fallback; /* the default, or NULL */
    /* A key with a master applies only if that is given, and for a word, only if it is one of those
     * in `words`, counted in bits. */
    fw_key master; /* FW_KEY_COUNT for none */
    unsigned words;
    bool required; /* wherever it applies, unless an alternative is given */
} fw_key_rules;

const fw_key_rules *fw_rules(size_t key);

/* What separates the items of a key's list, or 0 if it holds no list; and the most items. */
char fw_item_separator(size_t key);
size_t fw_most_items(size_t key);

/* Whether each line with this key adds to its list. */
bool fw_is_repeated(size_t key);

/* Whether release 1.0.0 had the key. Only those cannot name a parameter, and only their defaults
 * stand in a record, so that the cases and records of that release stay as they are. */
bool fw_is_original(size_t key);

/* The keys that cannot be given together with this one. */
fw_key_set fw_alternatives(size_t key);

/* The key with this name, or FW_KEY_COUNT. */
size_t fw_find_key(const char *name);

/* Offer every key to the guess, and the keys for which people use other words. */
void fw_guess_key(fw_guess *guess);

/* Word `index` of a key's choices; its `at` is NULL past the last. */
fw_span fw_key_word(size_t key, size_t index);

#endif
