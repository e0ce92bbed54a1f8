/* A material file that is accepted gives a finite index or a message at every wavelength. */
#include "fuzz.h"

#include "data/material.h"

#include <math.h>
#include <string.h>

static void evaluate(furrow_context *context, const fw_material_file *file)
{
    const double wavelengths[] = {0, 1e-12, 4e-9, 4e-7, 5e-7, 6.328e-7, 1e-6, 2e-6, 1};
    INSIST(!strncmp(fw_material_note(file), "n.txt: ", 7) && !strchr(fw_material_note(file), '\n'));
    INSIST(fw_hash_material(1, file) != fw_hash_material(2, file));
    for (size_t i = 0; i < sizeof wavelengths / sizeof *wavelengths; i++) {
        fw_file_index index;
        if (fw_material_index(context, file, wavelengths[i], &index) == FURROW_OK)
            INSIST(index.value.re >= 0 &&
                   isfinite(index.value.re + index.value.im + index.slope.re + index.slope.im));
        else
            INSIST(!strncmp(furrow_message(context), "n.txt: ", 7));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *units[] = {"", "um", "eV"};
    furrow_context *context = NULL;
    INSIST(furrow_context_new(NULL, &context) == FURROW_OK);
    fw_pool pool = {context, NULL};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        const fw_material_file *file = NULL;
        if (fw_read_material(&pool, (fw_span){(const char *)data, size}, "n.txt",
                             fw_span_of(units[i]), &file) == FURROW_OK)
            evaluate(context, file);
        else
            INSIST(!strncmp(furrow_message(context), "n.txt:", 6));
        fw_pool_clear(&pool);
    }
    furrow_context_free(context);
    return 0;
}
