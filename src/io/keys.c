#include "io/keys.h"

#include <string.h>

#define ALWAYS FW_KEY_COUNT, 0
#define WITH(master) FW_KEY_##master, 0
#define FOR_INCIDENT(kinds) FW_KEY_INCIDENT, (kinds)
#define FOR_PAPER FW_KEY_METHOD, 1U << 1
#define PLANE (1U << FURROW_PLANE)
#define POINT (1U << FURROW_POINT)
#define BEAM (1U << FURROW_BEAM)
#define HERGLOTZ (1U << FURROW_HERGLOTZ)
#define IS(kind, rule) FW_VALUE_##kind, FW_RULE_##rule

/* clang-format off */
static const fw_key_rules table[FW_KEY_COUNT] = {
    {"period",          IS(NUMBER, POSITIVE),  "1.5",          NULL, ALWAYS, true},
    {"wavenumber",      IS(NUMBER, POSITIVE),  "10",           NULL, ALWAYS, true},
    {"wavelength",      IS(NUMBER, POSITIVE),  "0.6",          NULL, ALWAYS, true},
    {"surface",         IS(FUNCTION, FINITE),  "x",            NULL, ALWAYS, true},
    {"surface_points",  IS(POINTS, FINITE),    "x, z; x, z",   NULL, ALWAYS, true},
    {"surface_file",    IS(PATH, FINITE),      "scan.csv",     NULL, ALWAYS, true},
    {"surface_columns", IS(PAIR, COUNT),       "2, 3",         NULL, WITH(SURFACE_FILE), false},
    {"surface_crop",    IS(PAIR, RISING),      "from, to",     NULL, WITH(SURFACE_FILE), false},
    {"surface_scale",   IS(FACTORS, NONZERO),  "1, 0.001",     NULL, WITH(SURFACE_FILE), false},
    {"surface_shift",   IS(PAIR, FINITE),      "x, z",         NULL, WITH(SURFACE_FILE), false},
    {"defect",          IS(FUNCTION, FINITE),  "x",            NULL, ALWAYS, false},
    {"defect_points",   IS(POINTS, FINITE),    "x, z; x, z",   NULL, ALWAYS, false},
    {"defect_file",     IS(PATH, FINITE),      "scan.csv",     NULL, ALWAYS, false},
    {"defect_columns",  IS(PAIR, COUNT),       "2, 3",         NULL, WITH(DEFECT_FILE), false},
    {"defect_crop",     IS(PAIR, RISING),      "from, to",     NULL, WITH(DEFECT_FILE), false},
    {"defect_scale",    IS(FACTORS, NONZERO),  "1, 0.001",     NULL, WITH(DEFECT_FILE), false},
    {"defect_shift",    IS(PAIR, FINITE),      "x, z",         NULL, WITH(DEFECT_FILE), false},
    {"defect_range",    IS(PAIR, RISING),      "from, to",     NULL, WITH(DEFECT), true},
    {"boundary",        IS(WORD, FINITE),      "dirichlet, neumann", "dirichlet", ALWAYS, false},
    {"incident",        IS(WORD, FINITE),      "plane, point, beam, herglotz", NULL, ALWAYS, true},
    {"angle",           IS(NUMBER, INCOMING),  "30",           NULL, FOR_INCIDENT(PLANE | BEAM), true},
    {"source",          IS(PAIR, FINITE),      "x, z",         NULL, FOR_INCIDENT(POINT), true},
    {"waist",           IS(NUMBER, POSITIVE),  "2",            NULL, FOR_INCIDENT(BEAM), true},
    {"focus",           IS(PAIR, FINITE),      "x, z",         NULL, FOR_INCIDENT(BEAM), true},
    {"density",         IS(FUNCTION, FINITE),  "t",            NULL, FOR_INCIDENT(HERGLOTZ), true},
    {"probe",           IS(POINTS, FINITE),    "x, z",         NULL, ALWAYS, false},
    {"far_field",       IS(ANGLES, OUTGOING),  "from:to:count", NULL, ALWAYS, false},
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

fw_key_set fw_alternatives(size_t key)
{
    static const fw_key_set groups[] = {(fw_key_set)3 << FW_KEY_WAVENUMBER,
                                        (fw_key_set)7 << FW_KEY_SURFACE,
                                        (fw_key_set)7 << FW_KEY_DEFECT};
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
        if (groups[i] & FW_KEY_BIT(key))
            return groups[i] & ~FW_KEY_BIT(key);
    return 0;
}

size_t fw_find_key(const char *name)
{
    size_t key = 0;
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
                       {"frequency", FW_KEY_WAVENUMBER},
                       {"lambda", FW_KEY_WAVELENGTH},
                       {"pitch", FW_KEY_PERIOD},
                       {"theta", FW_KEY_ANGLE},
                       {"incident_angle", FW_KEY_ANGLE},
                       {"polarisation", FW_KEY_BOUNDARY},
                       {"polarization", FW_KEY_BOUNDARY},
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
