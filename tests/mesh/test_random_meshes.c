/* Meshes of random scenes, whose shapes touch, overlap, coincide and miss each other by rounding.
 * With two numbers as arguments, the seeds between them are tried. */
#include "mesh/random.h"

static uint64_t first_seed = 0, last_seed = 80;

static void random_scenes(void)
{
    for (uint64_t seed = first_seed; seed < last_seed; seed++) {
        stage s;
        meshed m = {0};
        fw_point points[2];
        const int before = tally.misses;
        random_request(&s, seed, &m, points);
        if (CHECK(make_meshes(&s.pool, &s.scene, &m) == FURROW_OK))
            check_meshes(&s.pool, &m);
        if (tally.misses > before)
            printf("    with seed %lu %s\n", (unsigned long)seed, furrow_message(s.context));
        close_stage(&s);
    }
}

int main(int count, char **arguments)
{
    if (count == 3) {
        first_seed = strtoul(arguments[1], NULL, 10);
        last_seed = strtoul(arguments[2], NULL, 10);
    }
    RUN(random_scenes);
    return finish();
}
