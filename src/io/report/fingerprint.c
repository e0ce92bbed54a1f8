#include "io/report/fingerprint.h"

#include "data/hash.h"

#include <string.h>

/* Fingerprints are stored in sweep files, so what follows must never change for an existing case.
 * Each key is hashed alone, with 64-bit FNV-1a, and the hashes are added. A key at its default adds
 * nothing, so that a release can add keys. */

static uint64_t hash_text(uint64_t hash, fw_span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (text.at[i] != ' ' && (text.at[i] != ';' || i + 1 < text.length))
            hash = fw_hash_byte(hash, (unsigned char)text.at[i]);
    return fw_hash_byte(hash, '\n');
}

static uint64_t mix(uint64_t hash)
{
    hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15U; /* or changes to two keys could cancel */
    return hash ^ hash >> 29;
}

/* A material file counts by its numbers, not by its path. */
static uint64_t hash_item(const fw_model *model, size_t key, fw_span item, uint64_t hash)
{
    const char *start = item.at;
    const fw_span text = fw_take_material(key, &item);
    fw_material material;
    hash = hash_text(hash, (fw_span){start, (size_t)(text.at - start)});
    hash = fw_names_file(text, &material)
               ? fw_hash_material(hash, fw_find_case_file(&model->files, material.path)->material)
               : hash_text(hash, text);
    return hash_text(hash, item);
}

/* The order of layers and bodies matters, and that of declarations does not. */
static uint64_t hash_materials(const fw_model *model, size_t key, uint64_t start)
{
    uint64_t hash = start;
    for (fw_span rest = fw_items_of(model->settings, key); rest.at;) {
        const fw_span item = fw_take_item(&rest, ';');
        hash = key == FW_KEY_MATERIAL ? hash + mix(hash_item(model, key, item, start))
                                      : hash_item(model, key, item, hash);
    }
    return hash;
}

static bool is_at_default(const fw_settings *settings, size_t slot)
{
    const char *fallback = slot < FW_KEY_COUNT ? fw_rules(slot)->fallback : NULL;
    if (slot == FW_KEY_BOUNDARY && fw_is_given(settings, FW_KEY_POLARISATION))
        fallback = NULL;
    if (slot == FW_KEY_SUBSTRATE && fw_find_symbol(&settings->symbols, "solid", 5) != FW_NONE)
        fallback = NULL;
    return !fw_is_given(settings, slot) ||
           (fallback && !strcmp(settings->entries[slot].text, fallback));
}

static uint64_t hash_slot(const fw_model *model, size_t slot)
{
    const fw_settings *settings = model->settings;
    const fw_entry *entry = &settings->entries[slot];
    if (is_at_default(settings, slot))
        return 0;
    const uint64_t hash = hash_text(0xcbf29ce484222325U, fw_span_of(fw_slot_name(settings, slot)));
    if (slot == FW_KEY_SURFACE_FILE || slot == FW_KEY_DEFECT_FILE)
        return mix(fw_hash_table(hash, &model->measured[slot == FW_KEY_DEFECT_FILE].table,
                                 fw_is_given(settings, FW_KEY_UNIT)));
    if (slot >= FW_KEY_MATERIAL && slot <= FW_KEY_DEFECT_BODY)
        return mix(hash_materials(model, slot, hash));
    return mix(hash_text(hash, (fw_span){entry->text, entry->length}));
}

fw_status fw_write_fingerprint(const fw_model *model, fw_writer *writer)
{
    uint64_t sum = 0;
    char digits[16];
    for (size_t slot = 0; slot < fw_slot_count(model->settings); slot++)
        sum += hash_slot(model, slot);
    for (size_t i = sizeof digits; i-- > 0; sum >>= 4)
        digits[i] = "0123456789abcdef"[sum & 15];
    return fw_write(writer, (fw_span){digits, sizeof digits});
}
