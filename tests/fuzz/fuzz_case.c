/* A case that is accepted has sound curves, and its record gives the same problem. */
#include "fuzz.h"

#include "api/case.h"
#include "io/same_problem.h"
#include "io/text/material.h"
#include "io/text/parse.h"

#define NAME "tests/fuzz/seeds/profile/input.case"

static bool names_other_folder(const fw_settings *settings, size_t key)
{
    fw_material material;
    for (fw_span rest = fw_items_of(settings, key); rest.at;) {
        fw_span item = fw_take_item(&rest, ';');
        if (fw_names_file(fw_take_material(key, &item), &material) &&
            (memchr(material.path.at, '/', material.path.length) ||
             memchr(material.path.at, '\\', material.path.length)))
            return true;
    }
    return false;
}

/* The fuzzer may open the files beside NAME, and nothing else. */
static bool stays_in_folder(furrow_context *context, fw_span bytes)
{
    fw_settings *settings = NULL;
    INSIST(fw_settings_new(context, NAME, &settings) == FURROW_OK);
    bool stays = true;
    if (fw_settings_parse(settings, bytes) == FURROW_OK) {
        const char *surface = settings->entries[FW_KEY_SURFACE_FILE].text;
        const char *defect = settings->entries[FW_KEY_DEFECT_FILE].text;
        stays = !(surface && strpbrk(surface, "/\\")) && !(defect && strpbrk(defect, "/\\"));
        for (size_t key = FW_KEY_MATERIAL; key <= FW_KEY_DEFECT_BODY; key++)
            stays = stays && !names_other_folder(settings, key);
    }
    fw_object_free(settings);
    return stays;
}

static void check_accepted(furrow_context *context, furrow_case *description,
                           const fw_problem *problem)
{
    fw_pool pool = {context, NULL};
    fw_curve cut;
    INSIST(is_sound(&problem->scene.surface.period) && is_sound(&problem->scene.surface.defect));
    INSIST(is_sound(&problem->incident.density));
    for (size_t i = 0; i < problem->scene.layer_count; i++)
        INSIST(is_sound(&problem->scene.faces[i].period) &&
               is_sound(&problem->scene.faces[i].defect));
    INSIST(fw_surface_cut(&pool, &problem->scene.surface, true, -1.25, 0.75, &cut) == FURROW_OK);
    INSIST(is_sound(&cut) && cut.breaks[0] == -1.25 && cut.breaks[cut.count] == 0.75);
    fw_pool_clear(&pool);
    const char *record = NULL;
    const fw_problem *again = NULL;
    furrow_case *copy = NULL;
    INSIST(furrow_case_text(description, FURROW_TEXT_WARNINGS, &record) == FURROW_OK);
    INSIST(furrow_case_text(description, FURROW_TEXT_NOTES, &record) == FURROW_OK);
    INSIST(furrow_case_text(description, FURROW_TEXT_RECORD, &record) == FURROW_OK);
    INSIST(furrow_case_new(context, &copy) == FURROW_OK);
    INSIST(furrow_case_parse(copy, "record", record, strlen(record)) == FURROW_OK);
    INSIST(fw_case_problem(copy, &again) == FURROW_OK && same_problem(problem, again));
    furrow_case_free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    const fw_problem *problem = NULL;
    const char *fingerprint = NULL;
    INSIST(furrow_context_new(NULL, &context) == FURROW_OK);
    const size_t held = context->held;
    INSIST(furrow_case_new(context, &description) == FURROW_OK);
    if (stays_in_folder(context, (fw_span){(const char *)data, size})) {
        if (furrow_case_parse(description, NAME, data, size) == FURROW_OK &&
            furrow_case_text(description, FURROW_TEXT_FINGERPRINT, &fingerprint) == FURROW_OK &&
            fw_case_problem(description, &problem) == FURROW_OK)
            check_accepted(context, description, problem);
        else
            INSIST(strncmp(furrow_message(context), NAME ":", sizeof NAME) == 0);
    }
    furrow_case_free(description);
    INSIST(context->held == held);
    furrow_context_free(context);
    return 0;
}
