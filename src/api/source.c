/* The case as a case file that still names its data files. */
#include "api/case.h"
#include "io/text/list.h"
#include "io/text/material.h"
#include "io/text/settings.h"

#include <string.h>

static fw_status write_path(fw_writer *writer, const char *folder, fw_span path)
{
    folder = path.length && path.at[0] == '/' ? "" : folder;
    const char mark = strchr(folder, '"') || memchr(path.at, '"', path.length) ? '\'' : '"';
    return fw_print(writer, "%c%s%.*s%c", mark, folder, (int)path.length, path.at, mark);
}

static fw_status write_item(fw_writer *writer, const char *folder, size_t key, fw_span item)
{
    fw_material material;
    fw_span rest = item;
    if (fw_rules(key)->kind < FW_VALUE_MATERIAL)
        return fw_write(writer, item);
    const fw_span named = fw_trim(fw_take_material(key, &rest));
    if (!fw_names_file(named, &material))
        return fw_write(writer, item);
    const char *after = named.at + named.length;
    FW_TRY(fw_print(writer, "%.*sfile(", (int)(named.at - item.at), item.at));
    FW_TRY(write_path(writer, folder, material.path));
    return fw_print(writer, "%s%.*s)%.*s", material.unit.length ? ", " : "",
                    (int)material.unit.length, material.unit.at,
                    (int)(item.at + item.length - after), after);
}

static fw_status write_key(fw_writer *writer, const char *folder, const fw_settings *settings,
                           size_t key)
{
    const char *name = fw_rules(key)->name;
    if (settings->entries[key].function)
        return fw_print(writer, "# %s = a function of the calling program\n", name);
    const bool repeated = fw_is_repeated(key);
    for (fw_span rest = repeated ? fw_items_of(settings, key) : fw_text_of(settings, key);
         rest.at;) {
        const fw_span item = repeated ? fw_take_item(&rest, ';') : fw_take(&rest, '\0');
        FW_TRY(fw_print(writer, key == FW_KEY_MATERIAL ? "%s " : "%s = ", name));
        FW_TRY(fw_rules(key)->kind == FW_VALUE_PATH ? write_path(writer, folder, item)
                                                    : write_item(writer, folder, key, item));
        FW_TRY(fw_print(writer, "\n"));
    }
    return FURROW_OK;
}

furrow_status furrow_case_source(furrow_case *description, const char *folder, const char **text)
{
    if (!description)
        return FURROW_BAD_INPUT;
    if (!text)
        return fw_fail(fw_case_context(description), FURROW_BAD_INPUT,
                       "furrow_case_source: text is NULL");
    const fw_settings *settings = fw_case_settings(description);
    fw_writer writer = {.pool = fw_case_answer_pool(description)};
    *text = NULL;
    FW_TRY(fw_write(&writer, fw_span_of("")));
    for (size_t slot = FW_KEY_COUNT; slot < fw_slot_count(settings); slot++)
        FW_TRY(fw_print(&writer, "param %s = %s\n", fw_slot_name(settings, slot),
                        settings->entries[slot].text));
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        if (fw_is_given(settings, key))
            FW_TRY(write_key(&writer, folder ? folder : "", settings, key));
    *text = writer.text;
    return FURROW_OK;
}
