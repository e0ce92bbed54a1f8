#include "io/model/files.h"

#include "data/file.h"

#include <string.h>

static bool is_text(fw_span span, const char *text)
{
    return strlen(text) == span.length && !memcmp(span.at, text, span.length);
}

fw_case_file *fw_find_case_file(const fw_case_files *files, fw_span given)
{
    for (size_t i = 0; i < files->count; i++)
        if (is_text(given, files->file[i]->given))
            return files->file[i];
    return NULL;
}

/* A path is relative to the case file. One written on Windows is tried with '/' for '\' too. */
static fw_status load(const fw_settings *settings, fw_span given, fw_case_file *file)
{
    const char *slash = settings->name && given.at[0] != '/' ? strrchr(settings->name, '/') : NULL;
    const size_t folder = slash ? (size_t)(slash - settings->name) + 1 : 0;
    fw_writer path = {.pool = &file->pool};
    FW_TRY(fw_copy_text(&file->pool, given, &file->given));
    FW_TRY(fw_write(&path, (fw_span){settings->name, folder}));
    FW_TRY(fw_write(&path, given));
    file->path = path.text;
    const fw_status status = fw_read_file(&file->pool, file->path, &file->bytes);
    if (status != FURROW_BAD_INPUT || !strchr(file->path + folder, '\\'))
        return status;
    for (char *c = strchr(file->path + folder, '\\'); c; c = strchr(c, '\\'))
        *c = '/';
    return fw_read_file(&file->pool, file->path, &file->bytes);
}

static fw_status keep(fw_case_files *files, fw_case_file *file, fw_status status)
{
    if (status == FURROW_OK)
        files->file[files->count++] = file;
    else
        fw_object_free(file);
    return status;
}

fw_status fw_open_case_file(fw_case_files *files, const fw_settings *settings, fw_span given,
                            fw_case_file **file)
{
    fw_context *context = settings->pool.context;
    *file = fw_find_case_file(files, given);
    if (*file)
        return FURROW_OK;
    if (files->count == FW_MOST_FILES)
        return fw_fail(context, FURROW_BAD_INPUT, "the case names more files than the limit of %d",
                       FW_MOST_FILES);
    FW_GOT(*file = fw_object_new(context, sizeof **file));
    return keep(files, *file, load(settings, given, *file));
}

fw_status fw_open_material(fw_case_files *files, const fw_settings *settings,
                           const fw_material *material, const fw_case_file **opened)
{
    fw_case_file *file = NULL;
    FW_TRY(fw_open_case_file(files, settings, material->path, &file));
    *opened = file;
    if (file->material)
        return is_text(material->unit, file->unit)
                   ? FURROW_OK
                   : fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                             "%s is named with two different units", file->path);
    const fw_material_file *read = NULL;
    FW_TRY(fw_copy_text(&file->pool, material->unit, &file->unit));
    FW_TRY(fw_read_material(&file->pool, file->bytes, file->path, material->unit, &read));
    file->material = read;
    return FURROW_OK;
}

/* A walk over every file(...). Start as {settings, FW_KEY_MATERIAL - 1}. */
typedef struct walk {
    const fw_settings *settings;
    size_t key, next_item;
    fw_span rest;
} walk;

static bool next_file(walk *w, fw_material *material)
{
    while (w->rest.at || w->key < FW_KEY_DEFECT_BODY) {
        if (!w->rest.at) {
            w->rest = fw_items_of(w->settings, ++w->key);
            w->next_item = 0;
            continue;
        }
        fw_span item = fw_take_item(&w->rest, ';');
        w->next_item++;
        if (fw_names_file(fw_take_material(w->key, &item), material))
            return true;
    }
    return false;
}

fw_status fw_open_materials(fw_case_files *files, const fw_settings *settings)
{
    walk w = {.settings = settings, .key = FW_KEY_MATERIAL - 1};
    const fw_case_file *file = NULL;
    for (fw_material material; next_file(&w, &material);)
        FW_TRY(fw_blame_item(settings, w.key, w.next_item - 1,
                             fw_open_material(files, settings, &material, &file)));
    return FURROW_OK;
}

/* A material that is now named with another unit counts as another file. */
static bool is_named(const fw_case_file *file, const fw_settings *settings)
{
    walk w = {.settings = settings, .key = FW_KEY_MATERIAL - 1};
    if (is_text(fw_text_of(settings, FW_KEY_SURFACE_FILE), file->given) ||
        is_text(fw_text_of(settings, FW_KEY_DEFECT_FILE), file->given))
        return true;
    for (fw_material material; next_file(&w, &material);)
        if (is_text(material.path, file->given) &&
            (!file->material || is_text(material.unit, file->unit)))
            return true;
    return false;
}

void fw_close_case_files(fw_case_files *files, const fw_settings *settings)
{
    size_t kept = files->borrowed;
    for (size_t i = kept; i < files->count; i++)
        if (settings && is_named(files->file[i], settings))
            files->file[kept++] = files->file[i];
        else
            fw_object_free(files->file[i]);
    files->count = kept;
}

static fw_status copy_file(const fw_case_file *file, fw_case_file *copy)
{
    char *bytes = NULL;
    FW_TRY(fw_copy_text(&copy->pool, fw_span_of(file->given), &copy->given));
    FW_TRY(fw_copy_text(&copy->pool, fw_span_of(file->path), &copy->path));
    FW_TRY(fw_copy_text(&copy->pool, file->bytes, &bytes));
    copy->bytes = (fw_span){bytes, file->bytes.length};
    return FURROW_OK;
}

fw_status fw_copy_case_files(fw_context *context, const fw_case_files *files, fw_case_files *copy)
{
    for (size_t i = 0; i < files->count; i++) {
        fw_case_file *file = NULL;
        FW_GOT(file = fw_object_new(context, sizeof *file));
        FW_TRY(keep(copy, file, copy_file(files->file[i], file)));
    }
    return FURROW_OK;
}
