/* The adaptive rule in alpha: a tree of panels that holds A(alpha)^-1 at their nodes. Its base
 * panels resolve that inverse, and are split further for loads that need it. */
#ifndef FW_RULE_H
#define FW_RULE_H

#include "floquet/inverse.h"
#include "floquet/operator.h"
#include "floquet/rational.h"

typedef struct fw_panel {
    const fw_sector *sector;
    fw_interval span;
    const fw_denominator *q; /* its base panel's */
    double noise;            /* the relative error that rounding may leave in A^-1 on that */
    struct fw_panel *halves;
    fw_complex *inverses, *tables; /* node after node, while the panel is open */
    bool kept;                     /* it stays open */
} fw_panel;

typedef struct fw_rule {
    fw_pool *pool;
    const fw_floquet *floquet;
    double accuracy, path;
    double error;     /* what the base panels miss of that, if they ran out */
    double band_edge; /* the error from rounding where two guided waves nearly meet, or 0 */
    fw_zone zone;
    fw_interpolation basis;
    fw_gauss_rule gauss;
    size_t base_count, base_capacity;
    fw_panel **base; /* sector by sector, ascending in s */
    size_t spare;    /* the bytes that may still go to keeping inverses */
    bool wide;       /* a panel's are too large for that, so loads take LU factors instead */
    /* Workspace for each thread. */
    fw_dense *dense;
    fw_complex *work;
    size_t *pivots;
} fw_rule;

/* How fine a rule is. */
typedef struct fw_rule_plan {
    size_t nodes; /* of a panel */
    double accuracy;
    double path; /* that a wave of the cover travels up and down inside the cell */
} fw_rule_plan;

/* Fill a zeroed rule, all but its panels. What is kept of `spare` bytes changes the speed and never
 * a result. */
fw_status fw_rule_begin(fw_pool *pool, const fw_floquet *floquet, fw_rule_plan plan, size_t spare,
                        fw_rule *rule);

/* The bytes of an open panel. */
size_t fw_panel_bytes(const fw_rule *rule);

/* What a rule that keeps no inverses would take, for a matrix and a table of these sizes. */
fw_bytes fw_rule_bytes(fw_rule_plan plan, size_t size, size_t table_size);

fw_momentum fw_panel_momentum(const fw_rule *rule, const fw_panel *panel, size_t node);

/* Whether halving has brought a relative error down from `before` so little that it must be due to
 * rounding or to the position of a pole on the axis. To close in on either would never end. */
bool fw_panel_has_stalled(const fw_panel *panel, double error, double before);

typedef void (*fw_node_visit)(const void *data, size_t node, size_t thread, const fw_complex *table,
                              const fw_inverse *inverse);

/* Visit a panel's nodes, on several threads if all visits together are worth `flops`. */
fw_status fw_visit_nodes(fw_rule *rule, fw_panel *panel, double flops, fw_node_visit visit,
                         const void *data);

/* Fill in the inverses and tables, in the room that the panel has or else in new, and visit each.
 */
fw_status fw_panel_open(fw_rule *rule, fw_panel *panel, fw_node_visit visit, const void *data);

/* Let an open panel stay so if there is room. Returns whether it does. */
bool fw_panel_keep(fw_rule *rule, fw_panel *panel);

/* Near the middle unless it is split already, or at u between -1 and 1. */
fw_status fw_panel_split(fw_rule *rule, fw_panel *panel);
fw_status fw_panel_split_at(fw_rule *rule, fw_panel *panel, double u);

/* moments[j] = the integral of T_j(u) / q exp(i alpha distance) d alpha / (2 pi) over a panel, and
 * moments[count + j] the same for -alpha. */
void fw_panel_moments(const fw_rule *rule, const fw_panel *panel, double distance,
                      fw_complex *moments);

#endif
