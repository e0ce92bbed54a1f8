#include "cli/picture/shading.h"

#include <math.h>
#include <stdlib.h>

#define BINS 1024
#define SPOT_SHARE 0.003 /* of the picture */
#define SPOT_EXCESS 1.4  /* how much brighter than the rest a spot must be to be clipped */

/* A value in units of the range's high end. */
typedef struct sample {
    float re, im;
} sample;

/* Four grid lines and their weights at one pixel. */
typedef struct stencil {
    size_t at[4];
    float weight[4];
} stencil;

static double shown_size(furrow_complex value, int magnitude)
{
    return magnitude ? sqrt(value.re * value.re + value.im * value.im) : fabs(value.re);
}

colour_range choose_range(const field_grid *grid, int magnitude)
{
    const size_t count = grid->nx * grid->nz;
    size_t bins[BINS + 1] = {0}, shown = 0;
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        const double size = shown_size(grid->values[i], magnitude);
        if (size > largest && isfinite(size))
            largest = size;
    }
    if (largest < 1e-290)
        return (colour_range){magnitude, magnitude ? 0 : -1, 1, 0};
    for (size_t i = 0; i < count; i++) {
        const double size = shown_size(grid->values[i], magnitude);
        if (size <= largest) {
            bins[(size_t)(size / largest * BINS)]++;
            shown++;
        }
    }
    size_t bin = BINS;
    for (size_t above = bins[bin]; bin > 0 && (double)above < SPOT_SHARE * (double)shown;)
        above += bins[--bin];
    const double most = largest * (double)(bin + 1) / BINS;
    const int clipped = largest > SPOT_EXCESS * most;
    const double high = clipped ? most : largest;
    return (colour_range){magnitude, magnitude ? 0 : -high, high, clipped};
}

/* A gap takes the value beside it, as at a wall, or else the one above it. */
static void fill_samples(const field_grid *grid, double unit, sample *samples)
{
    const size_t nx = grid->nx;
    for (size_t j = grid->nz; j-- > 0;)
        for (size_t i = 0; i < nx; i++) {
            const furrow_complex *value = &grid->values[j * nx + i];
            if (!isfinite(value->re) && i > 0 && isfinite(value[-1].re))
                value--;
            else if (!isfinite(value->re) && i + 1 < nx)
                value++;
            if (isfinite(value->re))
                samples[j * nx + i] =
                    (sample){(float)(value->re / unit), (float)(value->im / unit)};
            else
                samples[j * nx + i] = j + 1 < grid->nz ? samples[(j + 1) * nx + i] : (sample){0, 0};
        }
}

/* Catmull-Rom weights at `share` of the way along `count` grid lines. The end intervals continue
 * the grid in a straight line. */
static stencil make_stencil(double share, size_t count)
{
    const double place = share * (double)(count - 1);
    const size_t below = (size_t)place;
    const float t = (float)(place - (double)below), s = 1 - t;
    stencil rule = {{below ? below - 1 : 0, below, below + 1, below + 2},
                    {-0.5F * t * s * s, s * (1 + t * (1 - 1.5F * t)), t * (1 + s * (1 - 1.5F * s)),
                     -0.5F * s * t * t}};
    if (below == 0) {
        rule.weight[2] -= rule.weight[0];
        rule.weight[0] *= 2;
    }
    if (below + 2 == count) {
        rule.at[3] = below + 1;
        rule.weight[1] -= rule.weight[3];
        rule.weight[3] *= 2;
    }
    return rule;
}

static inline sample interpolate(const stencil *rule, const sample *samples, size_t stride)
{
    const float *w = rule->weight;
    const sample a = samples[rule->at[0] * stride], b = samples[rule->at[1] * stride];
    const sample c = samples[rule->at[2] * stride], d = samples[rule->at[3] * stride];
    return (sample){w[0] * a.re + w[1] * b.re + (w[2] * c.re + w[3] * d.re),
                    w[0] * a.im + w[1] * b.im + (w[2] * c.im + w[3] * d.im)};
}

static unsigned char level_of(sample value, int magnitude)
{
    const float share =
        magnitude ? sqrtf(value.re * value.re + value.im * value.im) : 0.5F + 0.5F * value.re;
    const float low = share > 0 ? share : 0;
    return (unsigned char)((low < 1 ? low : 1) * (MAP_LEVELS - 1) + 0.5F);
}

int shade_field(canvas *sheet, box area, const field_grid *grid, colour_range range)
{
    const size_t width = (size_t)(area.right - area.left), nx = grid->nx;
    sample *samples = calloc(nx * (grid->nz + 1), sizeof *samples);
    stencil *across = malloc(width * sizeof *across);
    const int have_memory = samples && across;
    if (have_memory) {
        sample *row = samples + nx * grid->nz;
        fill_samples(grid, range.high, samples);
        for (size_t i = 0; i < width; i++)
            across[i] = make_stencil(((double)i + 0.5) / (double)width, nx);
        for (int y = area.top; y < area.bottom; y++) {
            const stencil up =
                make_stencil((area.bottom - y - 0.5) / (area.bottom - area.top), grid->nz);
            unsigned char *pixels = sheet->shade + (size_t)y * sheet->width + area.left;
            for (size_t i = 0; i < nx; i++)
                row[i] = interpolate(&up, samples + i, nx);
            for (size_t i = 0; i < width; i++)
                pixels[i] = level_of(interpolate(&across[i], row, 1), range.magnitude);
        }
    }
    free(samples);
    free(across);
    return have_memory;
}
