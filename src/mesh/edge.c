#include "mesh/edge.h"

#include "base/quadrature.h"

#define HIGHEST_SHAPE 0.613 /* |N_2(0)|, which no N_n exceeds */

#define TERM(n, norm)                                                                              \
    {                                                                                              \
        norm, 1.0 / (n), 0.5 / (norm), -4 * (norm) / ((n) * ((n)-1))                               \
    }

const fw_edge_term fw_edge_terms[FW_MAX_DEGREE + 1] = {{0, 0, 0, 0},
                                                       {0, 0, 0, 0},
                                                       TERM(2, 1.224744871391589),
                                                       TERM(3, 1.5811388300841898),
                                                       TERM(4, 1.8708286933869707),
                                                       TERM(5, 2.1213203435596424),
                                                       TERM(6, 2.345207879911715),
                                                       TERM(7, 2.5495097567963922),
                                                       TERM(8, 2.7386127875258306),
                                                       TERM(9, 2.9154759474226504),
                                                       TERM(10, 3.082207001484488),
                                                       TERM(11, 3.24037034920393),
                                                       TERM(12, 3.391164991562634),
                                                       TERM(13, 3.5355339059327378),
                                                       TERM(14, 3.6742346141747673),
                                                       TERM(15, 3.8078865529319543),
                                                       TERM(16, 3.9370039370059056),
                                                       TERM(17, 4.06201920231798),
                                                       TERM(18, 4.183300132670378),
                                                       TERM(19, 4.301162633521313),
                                                       TERM(20, 4.415880433163924)};

double fw_offset_kernel(const double *offset, size_t degree, double s, double *slope)
{
    double older[3] = {1, 0, 0}; /* P_(n - 2) and two derivatives */
    double old[3] = {s, 1, 0};
    double sum = 0;
    *slope = 0;
    for (size_t n = 2; n <= degree; n++) {
        const double odd = (double)(2 * n - 1);

        const double weight = fw_edge_terms[n].of_kernel * offset[n - 2];
        sum += weight * old[1];
        *slope += weight * old[2];
        const double next[3] = {(odd * s * old[0] - (double)(n - 1) * older[0]) *
                                    fw_edge_terms[n].inverse,
                                older[1] + odd * old[0], older[2] + odd * old[1]};
        for (size_t i = 0; i < 3; i++) {
            older[i] = old[i];
            old[i] = next[i];
        }
    }
    return sum;
}

double fw_offset_at(const double *offset, size_t degree, double s, double *slope)
{
    const double kernel = fw_offset_kernel(offset, degree, s, slope);
    const double bubble = (1 - s) * (1 + s) / 4;
    *slope = bubble * *slope - s / 2 * kernel;
    return bubble * kernel;
}

bool fw_offset_is_within(const double *offset, size_t degree, double steepest)
{
    double bound = 0;
    for (size_t n = 2; n <= degree; n++)
        bound += fw_edge_terms[n].norm * fabs(offset[n - 2]);
    for (int i = -3; i <= 3 && !(2 * bound <= steepest); i++) {
        double slope = 0;
        fw_offset_at(offset, degree, i / 3.0, &slope);
        if (!(fabs(2 * slope) <= steepest))
            return false;
    }
    return true;
}

void fw_offset_reverse(const double *offset, size_t degree, double *reversed)
{
    for (size_t n = 2; n <= degree; n++)
        reversed[n - 2] = n % 2 ? offset[n - 2] : -offset[n - 2];
}

fw_point fw_edge_point(const fw_edge *edge, double s, fw_point *tangent)
{
    const fw_point chord = {edge->end.x - edge->start.x, edge->end.z - edge->start.z};
    const fw_point on_chord = fw_between(edge->start, edge->end, (1 + s) / 2);
    double slope = 0;
    const double offset = edge->offset ? fw_offset_at(edge->offset, edge->degree, s, &slope) : 0;
    if (tangent)
        *tangent = (fw_point){chord.x / 2 - slope * chord.z, chord.z / 2 + slope * chord.x};
    return (fw_point){on_chord.x - offset * chord.z, on_chord.z + offset * chord.x};
}

/* A vector in the frame of a chord, both ways in chord lengths. */
static fw_point in_frame(fw_point start, fw_point end, double dx, double dz)
{
    const fw_point chord = {end.x - start.x, end.z - start.z};
    const double scale = 1 / (chord.x * chord.x + chord.z * chord.z);
    return (fw_point){(dx * chord.x + dz * chord.z) * scale, (dz * chord.x - dx * chord.z) * scale};
}

static double clamped(double s)
{
    return fw_min(fw_max(s, -1), 1);
}

/* Gauss-Newton steps from the foot on the chord, for as long as they come nearer. */
double fw_edge_foot(const fw_edge *edge, fw_point point, double *distance)
{
    const fw_point start = edge->start;
    double s = clamped(2 * in_frame(start, edge->end, point.x - start.x, point.z - start.z).x - 1);
    double best = s;
    *distance = HUGE_VAL;
    for (size_t i = 0; i < 8; i++) {
        fw_point tangent;
        const fw_point foot = fw_edge_point(edge, s, &tangent);
        const double gap = fw_distance(foot, point);
        if (!(gap < *distance))
            break;
        const bool settled = !edge->offset || gap > 0.9999 * *distance;
        *distance = gap;
        best = s;
        if (settled)
            break;
        s = clamped(s + ((point.x - foot.x) * tangent.x + (point.z - foot.z) * tangent.z) /
                            (tangent.x * tangent.x + tangent.z * tangent.z));
    }
    return best;
}

double fw_edge_sagitta(const fw_edge *edge)
{
    double sum = 0;
    for (size_t n = 2; edge->offset && n <= edge->degree; n++)
        sum += fabs(edge->offset[n - 2]);
    return sum > 0 ? HIGHEST_SHAPE * sum * fw_distance(edge->start, edge->end) : 0;
}

fw_box fw_edge_box(const fw_edge *edge)
{
    return fw_box_widened(fw_box_with((fw_box){edge->start, edge->start}, edge->end),
                          fw_edge_sagitta(edge));
}

void fw_edge_project(fw_point start, fw_point end, size_t degree, size_t count,
                     fw_curve_node *nodes, double *offset)
{
    for (size_t n = 2; n <= degree; n++)
        offset[n - 2] = 0;
    for (fw_curve_node *node = nodes; node < nodes + count; node++) {
        const fw_point at = in_frame(start, end, node->point.x - start.x, node->point.z - start.z);
        const fw_point step = in_frame(start, end, node->step.x, node->step.z);
        *node = (fw_curve_node){{clamped(2 * at.x - 1), at.z}, {2 * step.x, step.z}};
        double legendre[FW_MAX_DEGREE];
        fw_legendre(node->point.x, degree, legendre);
        for (size_t n = 2; n <= degree; n++)
            offset[n - 2] += legendre[n - 1] * step.z;
    }
    for (size_t n = 2; n <= degree; n++)
        offset[n - 2] *= fw_edge_terms[n].norm;
}
