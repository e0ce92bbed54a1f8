/* The search for the base panels of a rule in alpha: those on which A(alpha)^-1 is a polynomial
 * over a denominator that holds its poles. */
#ifndef FW_BASE_PANELS_H
#define FW_BASE_PANELS_H

#include "floquet/rule.h"

/* Called for each base panel while its inverses are at hand. */
typedef fw_status (*fw_panel_visit)(void *data, const fw_rule *rule, const fw_panel *panel);

/* fw_rule_begin, and then the search. `visit` may be NULL. */
fw_status fw_rule_new(fw_pool *pool, const fw_floquet *floquet, fw_rule_plan plan, size_t spare,
                      fw_panel_visit visit, void *data, fw_rule *rule);

#endif
