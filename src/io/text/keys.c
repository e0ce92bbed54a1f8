#include "io/text/keys.h"

#include "io/bounds.h"

#include <string.h>

#define ALWAYS FW_KEY_COUNT, 0
#define WITH(master) FW_KEY_##master, 0
#define FOR_INCIDENT(kinds) FW_KEY_INCIDENT, (kinds)
#define FOR_PAPER FW_KEY_METHOD, 1U << 1
#define FOR_IMPEDANCE FW_KEY_BOUNDARY, 1U << FW_IMPEDANCE
#define PLANE (1U << FURROW_PLANE)
#define POINT (1U << FURROW_POINT)
#define BEAM (1U << FURROW_BEAM)
#define HERGLOTZ (1U << FURROW_HERGLOTZ)
#define IS(kind, rule) FW_VALUE_##kind, FW_RULE_##rule

/* clang-format off */
static const fw_key_rules table[FW_KEY_COUNT] = {
    {"period",          IS(NUMBER, POSITIVE),  "1.5",          NULL, ALWAYS, false},
    {"wavenumber",      IS(NUMBER, POSITIVE),  "10",           NULL, ALWAYS, true},
    {"wavelength",      IS(NUMBER, POSITIVE),  "0.6",          NULL, ALWAYS, true},
    {"frequency",       IS(NUMBER, POSITIVE),  "1000",         NULL, ALWAYS, true},
    {"energy",          IS(NUMBER, POSITIVE),  "92",           NULL, ALWAYS, true},
    {"speed",           IS(NUMBER, POSITIVE),  "343",          NULL, WITH(FREQUENCY), true},
    {"unit",            IS(WORD, FINITE),      "nm, um, mm, cm, m", NULL, ALWAYS, false},
    {"surface",         IS(FUNCTION, FINITE),  "x",            NULL, ALWAYS, true},
    {"surface_points",  IS(POINTS, FINITE),    "x, z; x, z",   NULL, ALWAYS, true},
    {"surface_file",    IS(PATH, FINITE),      "scan.csv",     NULL, ALWAYS, true},
    {"surface_columns", IS(FACTORS, COUNT),    "2, 3",         NULL, WITH(SURFACE_FILE), false},
    {"surface_row",     IS(ROW, COUNT),        "1",            NULL, WITH(SURFACE_FILE), false},
    {"surface_step",    IS(NUMBER, POSITIVE),  "0.05",         NULL, WITH(SURFACE_FILE), false},
    {"surface_crop",    IS(PAIR, RISING),      "from, to",     NULL, WITH(SURFACE_FILE), false},
    {"surface_scale",   IS(FACTORS, NONZERO),  "1, 0.001",     NULL, WITH(SURFACE_FILE), false},
    {"surface_level",   IS(WORD, FINITE),      "no, yes",      "no", WITH(SURFACE_FILE), false},
    {"surface_fold",    IS(WORD, FINITE),      "no, yes",      "no", WITH(SURFACE_FILE), false},
    {"surface_shift",   IS(PAIR, FINITE),      "x, z",         NULL, WITH(SURFACE_FILE), false},
    {"defect",          IS(FUNCTION, FINITE),  "x",            NULL, ALWAYS, false},
    {"defect_points",   IS(POINTS, FINITE),    "x, z; x, z",   NULL, ALWAYS, false},
    {"defect_file",     IS(PATH, FINITE),      "scan.csv",     NULL, ALWAYS, false},
    {"defect_columns",  IS(FACTORS, COUNT),    "2, 3",         NULL, WITH(DEFECT_FILE), false},
    {"defect_row",      IS(ROW, COUNT),        "1",            NULL, WITH(DEFECT_FILE), false},
    {"defect_step",     IS(NUMBER, POSITIVE),  "0.05",         NULL, WITH(DEFECT_FILE), false},
    {"defect_crop",     IS(PAIR, RISING),      "from, to",     NULL, WITH(DEFECT_FILE), false},
    {"defect_scale",    IS(FACTORS, NONZERO),  "1, 0.001",     NULL, WITH(DEFECT_FILE), false},
    {"defect_level",    IS(WORD, FINITE),      "no, yes",      "no", WITH(DEFECT_FILE), false},
    {"defect_fold",     IS(WORD, FINITE),      "no, yes",      "no", WITH(DEFECT_FILE), false},
    {"defect_shift",    IS(PAIR, FINITE),      "x, z",         NULL, WITH(DEFECT_FILE), false},
    {"defect_range",    IS(PAIR, RISING),      "from, to",     NULL, WITH(DEFECT), true},
    {"material",        IS(DECLARATIONS, FINITE), "file(Au.yml)", NULL, ALWAYS, false},
    {"cover",           IS(MATERIAL, FINITE),  "1.33",         "1", ALWAYS, false},
    {"layer",           IS(LAYERS, FINITE),    "1.38, above - 0.1", NULL, ALWAYS, false},
    {"substrate",       IS(MATERIAL, FINITE),  "1.5",          "solid", ALWAYS, false},
    {"body",            IS(BODIES, FINITE),    "1.5, circle(x, z, r)", NULL, ALWAYS, false},
    {"defect_body",     IS(BODIES, FINITE),    "1.5, circle(x, z, r)", NULL, ALWAYS, false},
    {"corner_radius",   IS(NUMBER, NOT_NEGATIVE), "0.01",         "0", ALWAYS, false},
    {"polarisation",    IS(WORD, FINITE),      "te, tm, unpolarised", NULL, ALWAYS, false},
    {"boundary",        IS(WORD, FINITE),      "dirichlet, neumann, impedance", "dirichlet", ALWAYS, false},
    {"impedance",       IS(COMPLEX, FINITE),   "2 + 1.5i",     NULL, FOR_IMPEDANCE, true},
    {"incident",        IS(WORD, FINITE),      "plane, point, beam, herglotz", NULL, ALWAYS, true},
    {"angle",           IS(NUMBER, INCOMING),  "30",           NULL, FOR_INCIDENT(PLANE | BEAM), true},
    {"source",          IS(PAIR, FINITE),      "x, z",         NULL, FOR_INCIDENT(POINT), true},
    {"waist",           IS(NUMBER, POSITIVE),  "2",            NULL, FOR_INCIDENT(BEAM), true},
    {"focus",           IS(PAIR, FINITE),      "x, z",         NULL, FOR_INCIDENT(BEAM), true},
    {"density",         IS(FUNCTION, FINITE),  "t",            NULL, FOR_INCIDENT(HERGLOTZ), true},
    {"probe",           IS(POINTS, FINITE),    "x, z",         NULL, ALWAYS, false},
    {"far_field",       IS(ANGLES, OUTGOING),  "from:to:count", NULL, ALWAYS, false},
    {"far_field_below", IS(ANGLES, OUTGOING),  "from:to:count", NULL, ALWAYS, false},
    {"detector",        IS(DETECTORS, FINITE), "x0, z0, x1, z1", NULL, ALWAYS, false},
    {"cross_section",   IS(WORD, FINITE),      "no, yes",      "no", ALWAYS, false},
    {"tolerance",       IS(NUMBER, TOLERANCE), "1e-6",         "1e-6", ALWAYS, false},
    {"check_field",     IS(WORD, FINITE),      "no, yes",      "no", ALWAYS, false},
    {"method",          IS(WORD, FINITE),      "auto, paper",  "auto", ALWAYS, false},
    {"mesh_size",       IS(NUMBER, POSITIVE),  "0.1",          NULL, FOR_PAPER, true},
    {"bloch_points",    IS(NUMBER, COUNT),     "40",           NULL, FOR_PAPER, true},
    {"height",          IS(NUMBER, FINITE),    "3",            NULL, FOR_PAPER, false},
    {"preconditioner",  IS(WORD, FINITE),      "condensed, ilu0", "condensed", FOR_PAPER, false}};
/* clang-format on */

const fw_key_rules *fw_rules(size_t key)
{
    return &table[key];
}

char fw_item_separator(size_t key)
{
    if (key >= FW_KEY_COUNT)
        return 0;
    if (table[key].kind == FW_VALUE_ANGLES)
        return ',';
    return table[key].kind == FW_VALUE_POINTS || fw_is_repeated(key) ? ';' : 0;
}

size_t fw_most_items(size_t key)
{
    switch (table[key].kind) {
    case FW_VALUE_POINTS:
        return key == FW_KEY_PROBE ? FW_MOST_PROBES : FW_MOST_POINTS;
    case FW_VALUE_ANGLES:
        return FW_MOST_ANGLES;
    default:
        return fw_is_repeated(key) ? FW_MOST_ITEMS : 1;
    }
}

bool fw_is_repeated(size_t key)
{
    return key == FW_KEY_PROBE || key == FW_KEY_DETECTOR ||
           (key < FW_KEY_COUNT && table[key].kind >= FW_VALUE_DECLARATIONS);
}

bool fw_is_original(size_t key)
{
    const fw_key_set later = FW_KEYS(FREQUENCY, UNIT) | FW_KEYS(SURFACE_ROW, SURFACE_STEP) |
                             FW_KEYS(SURFACE_LEVEL, SURFACE_FOLD) |
                             FW_KEYS(DEFECT_ROW, DEFECT_STEP) | FW_KEYS(DEFECT_LEVEL, DEFECT_FOLD) |
                             FW_KEYS(MATERIAL, POLARISATION) | FW_KEY_BIT(FW_KEY_IMPEDANCE) |
                             FW_KEYS(FAR_FIELD_BELOW, CROSS_SECTION);
    return key < FW_KEY_COUNT && !(later & FW_KEY_BIT(key));
}

fw_key_set fw_alternatives(size_t key)
{
    static const fw_key_set groups[] = {FW_KEYS(WAVENUMBER, ENERGY), FW_KEYS(SURFACE, SURFACE_FILE),
                                        FW_KEYS(DEFECT, DEFECT_FILE)};
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
        if (groups[i] & FW_KEY_BIT(key))
            return groups[i] & ~FW_KEY_BIT(key);
    return 0;
}

size_t fw_find_key(const char *name)
{
    size_t key = 0;
    if (!strcmp(name, "polarization"))
        return FW_KEY_POLARISATION;
    while (key < FW_KEY_COUNT && strcmp(table[key].name, name) != 0)
        key++;
    return key;
}

void fw_guess_key(fw_guess *guess)
{
    static const struct {
        char word[20];
        fw_key key;
    } other_words[] = {{"k", FW_KEY_WAVENUMBER},

                       {"lambda", FW_KEY_WAVELENGTH},
                       {"pitch", FW_KEY_PERIOD},
                       {"theta", FW_KEY_ANGLE},
                       {"incident_angle", FW_KEY_ANGLE},
                       {"n", FW_KEY_SUBSTRATE},
                       {"index", FW_KEY_SUBSTRATE},
                       {"refractive_index", FW_KEY_SUBSTRATE},
                       {"permittivity", FW_KEY_SUBSTRATE},
                       {"epsilon", FW_KEY_SUBSTRATE},
                       {"superstrate", FW_KEY_COVER},
                       {"ambient", FW_KEY_COVER},
                       {"coating", FW_KEY_LAYER},
                       {"film", FW_KEY_LAYER},
                       {"particle", FW_KEY_DEFECT_BODY},
                       {"sound_speed", FW_KEY_SPEED},
                       {"pol", FW_KEY_POLARISATION},
                       {"bc", FW_KEY_BOUNDARY},
                       {"accuracy", FW_KEY_TOLERANCE},
                       {"profile", FW_KEY_SURFACE_FILE},
                       {"surface_range", FW_KEY_SURFACE_CROP},
                       {"columns", FW_KEY_SURFACE_COLUMNS},
                       {"scale", FW_KEY_SURFACE_SCALE}};
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        fw_guess_offer(guess, table[key].name);
    for (size_t i = 0; i < sizeof other_words / sizeof *other_words; i++)
        if (fw_spells(guess->text, guess->length, other_words[i].word)) {
            guess->best = table[other_words[i].key].name;
            guess->distance = 1;
        }
}

fw_span fw_key_word(size_t key, size_t index)
{
    fw_span rest = fw_span_of(table[key].form);
    for (size_t i = 0; i < index; i++)
        fw_take(&rest, ',');
    return fw_trim(fw_take(&rest, ','));
}
