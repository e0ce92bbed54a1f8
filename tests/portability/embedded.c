/* Solves with no heap and no files, for any system down to bare metal. Prints their bits. */
#include <furrow.h>

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define GRATING                                                                                    \
    "period = 1\nsurface = 0.1 * cos(2 * pi * x)\nincident = plane\nangle = 20\nprobe = 0.2, "     \
    "0.5\n"

static const char *const texts[] = {GRATING
                                    "wavelength = 0.8\ntolerance = 1e-3\n"
                                    "defect = -0.1 * cos(pi * x)^2\ndefect_range = -0.5, 0.5\n",
                                    GRATING "wavelength = 2\ntolerance = 1e-2\npolarisation = tm\n"
                                            "layer = 1.8 + 0.1i, above - 0.2\nsubstrate = 1.5\n"
                                            "defect_body = 2, circle(0, 0.3, 0.1)\n"};

/* Hands out its bytes once each. */
typedef struct arena {
    size_t used;
    unsigned char bytes[128 << 20];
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

static int solve(const char *text)
{
    static arena memory;
    memory.used = 0;
    const furrow_options options = {
        .size = sizeof options, .allocate = allocate, .release = release, .user = &memory};
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_item probe = {.size = sizeof probe};
    const int failed = furrow_context_new(&options, &context) ||
                       furrow_case_new(context, &description) ||
                       furrow_case_parse(description, "embedded", text, strlen(text)) ||
                       furrow_solver_new(context, &solver) || furrow_solve(solver, description) ||
                       furrow_get_item(solver, FURROW_PROBES, 0, &probe);
    if (failed)
        puts(furrow_message(context));
    print_bits(probe.value.re);
    print_bits(probe.value.im);
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    return failed;
}

int main(void)
{
    return solve(texts[0]) || solve(texts[1]);
}
