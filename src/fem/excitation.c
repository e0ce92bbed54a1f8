#include "fem/excitation.h"

#include "base/elementary.h"

/* Waves that no symmetry of a scene cancels, from smooth to as short as the cover's. */
static fw_complex irregular(double k, fw_point point)
{
    const double rate = fw_max(k, 2 * FW_PI);
    return fw_cadd(fw_cis(rate * (0.8191725134 * point.x + 0.3710436067 * point.z)),
                   fw_cis(rate * (0.5497004779 * point.z - 0.2360679775 * point.x) + 1));
}

fw_corner_loads fw_corner_loads_of(const fw_space *space, size_t triangle)
{
    const fw_medium medium = fw_medium_of(space, triangle);
    const fw_complex n = fw_refractive_index(medium);
    const double k = fw_wavenumber(space->scene, 0).re;
    fw_corner_loads loads;
    fw_point corner[3];
    for (size_t c = 0; c < 3; c++) {
        corner[c] = fw_edge_start(space->mesh, 3 * triangle + c);
        loads.value[c] = irregular(k, corner[c]);
    }
    /* A metal holds no mode, and its huge b would drown the rest. */
    loads.mass = fw_cabs(n.re > n.im ? medium.b : medium.a) / 6 *
                 fabs(fw_turn(corner[0], corner[1], corner[2]));
    return loads;
}

/* The mixing step of Vigna's SplitMix64. */
static uint64_t scramble(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

/* From a place, so that two meshes have the same signs where they have the same triangles. */
static uint64_t random_bits(fw_point point)
{
    const uint64_t x = (uint64_t)(0x1p30 * (point.x - floor(point.x)));
    const uint64_t z = (uint64_t)(0x1p30 * (point.z - floor(point.z)));
    return scramble((x << 32 | z) + 0x9e3779b97f4a7c15U);
}

void fw_corner_samples(const fw_space *space, size_t triangle, double *samples)
{
    const fw_corner_loads loads = fw_corner_loads_of(space, triangle);
    const fw_point centre = fw_triangle_centre(space->mesh, triangle);
    const double size = FW_SAMPLE_SCALE * sqrt(loads.mass);
    for (size_t c = 0; c < 3; c++, samples += FW_SAMPLES) {
        const uint64_t bits =
            random_bits(fw_between(centre, fw_edge_start(space->mesh, 3 * triangle + c), 0.5));
        samples[0] = FW_SAMPLE_SCALE * loads.mass * loads.value[c].re;
        samples[1] = FW_SAMPLE_SCALE * loads.mass * loads.value[c].im;
        for (size_t r = 2; r < FW_SAMPLES; r++)
            samples[r] = size * (double)(1 - 2 * (int)(bits >> r & 1));
    }
}
