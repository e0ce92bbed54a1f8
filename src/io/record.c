#include "io/record.h"

#include "data/hash.h"

#include <string.h>

/* The measured shape that a key gives or adjusts, or NULL. */
static const fw_measured *measured_by(const fw_model *model, size_t key)
{
    if (key >= FW_KEY_SURFACE_FILE && key <= FW_KEY_SURFACE_SHIFT)
        return &model->measured[0];
    return key >= FW_KEY_DEFECT_FILE && key <= FW_KEY_DEFECT_SHIFT ? &model->measured[1] : NULL;
}

/* A line end in a file name must not end the comment. */
static fw_status write_comment(fw_writer *writer, const char *key, fw_span text)
{
    FW_TRY(fw_print(writer, "# %s = ", key));
    const size_t start = writer->length;
    FW_TRY(fw_write(writer, text));
    for (size_t i = start; i < writer->length; i++)
        if ((unsigned char)writer->text[i] < ' ')
            writer->text[i] = '?';
    return fw_print(writer, "\n");
}

static fw_status write_line(fw_writer *writer, const char *prefix, const char *key, fw_span text)
{
    FW_TRY(fw_print(writer, "%s%s = ", prefix, key));
    FW_TRY(fw_write(writer, fw_trim(text)));
    return fw_print(writer, "\n");
}

static fw_status write_key(const fw_model *model, size_t key, fw_writer *writer)
{
    const char *name = fw_rules(key)->name;
    fw_span text = fw_text_of(model->settings, key);
    if (model->settings->entries[key].function)
        return write_comment(writer, name, fw_span_of("a function of the calling program"));
    if (!text.at || !fw_applies(model->settings, key))
        return FURROW_OK;
    if (measured_by(model, key))
        return write_comment(writer, name, text);
    if (key != FW_KEY_PROBE)
        return write_line(writer, "", name, text);
    while (text.length > 0)
        FW_TRY(write_line(writer, "", name, fw_take(&text, ';')));
    return FURROW_OK;
}

/* The samples stand in the record, so that it works in any folder and without the file. */
static fw_status write_samples(const fw_model *model, size_t shape, fw_writer *writer)
{
    const fw_measured *measured = measured_by(model, shape + FW_SHAPE_FILE);
    if (!measured->path)
        return FURROW_OK;
    FW_TRY(fw_print(writer, "# The samples of %s, as they were used:\n%s = ",
                    fw_rules(shape + FW_SHAPE_FILE)->name,
                    fw_rules(shape + FW_SHAPE_POINTS)->name));
    FW_TRY(fw_write_numbers(writer, 2 * measured->outline.count, measured->outline.xz, true));
    return fw_print(writer, "\n");
}

fw_status fw_write_record(const fw_model *model, fw_writer *writer)
{
    const fw_settings *settings = model->settings;
    for (size_t slot = FW_KEY_COUNT; slot < fw_slot_count(settings); slot++)
        FW_TRY(
            write_line(writer, "param ", fw_slot_name(settings, slot), fw_text_of(settings, slot)));
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        FW_TRY(write_key(model, key, writer));
    FW_TRY(write_samples(model, FW_KEY_SURFACE, writer));
    return write_samples(model, FW_KEY_DEFECT, writer);
}

fw_status fw_write_notes(const fw_model *model, fw_writer *writer)
{
    FW_TRY(fw_write(writer, fw_span_of("")));
    for (size_t i = 0; i < 2; i++)
        if (model->measured[i].path)
            FW_TRY(fw_write(writer, fw_span_of(model->measured[i].profile.notes.text)));
    return FURROW_OK;
}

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

static uint64_t hash_slot(const fw_model *model, size_t slot)
{
    const fw_entry *entry = &model->settings->entries[slot];
    const char *fallback = slot < FW_KEY_COUNT ? fw_rules(slot)->fallback : NULL;
    if (!fw_is_given(model->settings, slot) || (fallback && !strcmp(entry->text, fallback)))
        return 0;
    uint64_t hash = hash_text(0xcbf29ce484222325U, fw_span_of(fw_slot_name(model->settings, slot)));
    if (slot == FW_KEY_SURFACE_FILE || slot == FW_KEY_DEFECT_FILE)
        hash = fw_hash_table(hash, &measured_by(model, slot)->table, false);
    else
        hash = hash_text(hash, (fw_span){entry->text, entry->length});
    hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15U; /* or changes to two keys could cancel */
    return hash ^ hash >> 29;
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
