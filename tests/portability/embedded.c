/* A solve with no heap and no files, for any system down to bare metal. Prints the result's bits.
 */
#include <furrow.h>

#include <stdint.h>
#include <stdio.h>
#include <string.h>

static const char text[] = "period = 1\n"
                           "wavelength = 0.8\n"
                           "surface = 0.1 * cos(2 * pi * x)\n"
                           "defect = -0.1 * cos(pi * x)^2\n"
                           "defect_range = -0.5, 0.5\n"
                           "incident = plane\n"
                           "angle = 20\n"
                           "probe = 0.2, 0.5\n"
                           "tolerance = 1e-3\n";

/* Hands out its bytes once each. */
typedef struct arena {
    size_t used;
    unsigned char bytes[64 << 20];
} arena;

static void *allocate(void *user, size_t bytes)
{
    arena *const memory = user;
    if (bytes > sizeof memory->bytes - memory->used)
        return NULL;
    memory->used += bytes;
    return memory->bytes + memory->used - bytes;
}

static void release(void *user, void *block, size_t bytes)
{
    (void)user;
    (void)block;
    (void)bytes;
}

static void print_bits(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    printf("%08lx%08lx\n", (unsigned long)(bits >> 32), (unsigned long)(bits & 0xffffffff));
}

int main(void)
{
    static arena memory;
    const furrow_options options = {
        .size = sizeof options, .allocate = allocate, .release = release, .user = &memory};
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_item probe = {.size = sizeof probe};
    if (furrow_context_new(&options, &context) || furrow_case_new(context, &description) ||
        furrow_case_parse(description, "embedded", text, sizeof text - 1) ||
        furrow_solver_new(context, &solver) || furrow_solve(solver, description) ||
        furrow_get_item(solver, FURROW_PROBES, 0, &probe)) {
        puts(furrow_message(context));
        return 1;
    }
    print_bits(probe.value.re);
    print_bits(probe.value.im);
    return 0;
}
