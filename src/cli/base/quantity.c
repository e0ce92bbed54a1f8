#include "cli/base/quantity.h"

#include <string.h>

#define ORDER (HAS_NUMBER | HAS_DIRECTION | HAS_AMPLITUDE | HAS_POWER)

const quantity_rules quantities[QUANTITY_COUNT] = {
    {"probe", "probe", HAS_PLACE | HAS_AMPLITUDE},
    {"order", "order", ORDER},
    {"far_field", "far field", HAS_DIRECTION | HAS_AMPLITUDE},
    {"transmitted", "transmitted", ORDER},
    {"far_field_below", "far field below", HAS_DIRECTION | HAS_AMPLITUDE},
    {"detector", "detector", HAS_NUMBER | HAS_POWER},
    {"absorbed", "absorbed", HAS_POWER},
    {"absorbed_layer", "absorbed in layer", HAS_NUMBER | HAS_POWER},
    {"absorbed_substrate", "absorbed in the substrate", HAS_POWER},
    {"absorbed_body", "absorbed in body", HAS_NUMBER | HAS_POWER},
    {"absorbed_wall", "absorbed in the walls", HAS_POWER},
    {"cross_section_above", "scattered above", HAS_POWER},
    {"cross_section_below", "scattered below", HAS_POWER},
    {"cross_section_guided", "scattered into guided waves", HAS_POWER},
    {"", "", 0}};

quantity find_quantity(const char *name)
{
    int kind = 0;
    while (kind < QUANTITY_COUNT && strcmp(name, quantities[kind].name) != 0)
        kind++;
    return (quantity)kind;
}
