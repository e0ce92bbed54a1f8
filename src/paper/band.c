#include "paper/band.h"

#include "base/elementary.h"
#include "base/quadrature.h"

/* Each rule integrates so many radians of phase to 1e-11. */
static const struct {
    size_t first, count;
    double turns;
} rules[] = {{0, 4, 0.5}, {4, 8, 5}, {12, 16, 20}};

#define RULES (sizeof rules / sizeof *rules)

void fw_paper_band_new(double k, double reach, fw_paper_band *band)
{
    band->k = k;
    band->reach = reach;
    band->detail = 0;
    for (size_t r = 0; r < RULES; r++)
        fw_gauss(rules[r].count, band->nodes + rules[r].first, band->weights + rules[r].first);
}

/* `side` is 0 between -k and k, and else the sign of xi. */
static double parameter_of(double k, int side, double xi)
{
    const double root = sqrt(fabs((k - xi) * (k + xi)));
    return side ? fw_log((fabs(xi) + root) / k) : fw_atan2(xi, root);
}

static fw_wave wave_at(double k, int side, double t, fw_complex weight)
{
    const double size = k * (side ? fw_sinh(t) : fw_cos(t)); /* of beta and of d xi / dt */
    return (fw_wave){k * (side ? side * fw_cosh(t) : fw_sin(t)),
                     side ? fw_c(0, size) : fw_c(size, 0), fw_cscale(size, weight)};
}

static fw_status append_side(const fw_paper_band *band, int side, double from, double to,
                             fw_complex amplitude, fw_waves *waves)
{
    if (!(from < to))
        return FURROW_OK;
    const double ends[2] = {parameter_of(band->k, side, from), parameter_of(band->k, side, to)};
    const double start = fw_min(ends[0], ends[1]);
    const double length = fabs(ends[1] - ends[0]);
    const double speed = fw_max(band->k, fw_max(fabs(from), fabs(to)));
    const double turns = length * (speed * band->reach + band->detail + 8);
    size_t r = 0;
    while (r + 1 < RULES && turns > rules[r].turns)
        r++;
    const size_t parts = (size_t)ceil(turns / rules[r].turns);
    for (size_t part = 0; part < parts; part++) {
        const double half = length / (double)(2 * parts);
        for (size_t q = rules[r].first; q < rules[r].first + rules[r].count; q++) {
            const double t = start + half * ((double)(2 * part + 1) + band->nodes[q]);
            const fw_complex weight = fw_cscale(half * band->weights[q], amplitude);
            FW_TRY(fw_waves_append(waves, wave_at(band->k, side, t, weight)));
        }
    }
    return FURROW_OK;
}

fw_status fw_paper_band_append(const fw_paper_band *band, double from, double to,
                               fw_complex amplitude, fw_waves *waves)
{
    const double k = band->k;
    FW_TRY(append_side(band, -1, from, fw_min(to, -k), amplitude, waves));
    FW_TRY(append_side(band, 0, fw_max(from, -k), fw_min(to, k), amplitude, waves));
    return append_side(band, 1, fw_max(from, k), to, amplitude, waves);
}
