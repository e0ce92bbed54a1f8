/* A case as its user wrote it: the text of each key and parameter, and where that came from.
 *
 * A slot is a key or, from FW_KEY_COUNT on, a parameter. The symbols of expressions are the keys
 * from period to speed, followed by the parameters. */
#ifndef FW_SETTINGS_H
#define FW_SETTINGS_H

#include "io/text/value.h"

#define FW_KEY_SYMBOLS (FW_KEY_SPEED + 1)
#define FW_MOST_PARAMETERS 250
#define FW_NAME_SIZE 64

/* Where a line of the file starts in a value that spans several. */
typedef struct fw_mark {
    size_t offset, line;
} fw_mark;

typedef struct fw_entry {
    char *text; /* NULL if the key is absent or a function */
    size_t length;
    size_t line; /* 0 if it was set by a call */
    double (*function)(void *user, double x);
    void *user;
    size_t mark_count;
    fw_mark *marks;
} fw_entry;

typedef struct fw_settings {
    fw_pool pool;
    char *name; /* of the case file, or NULL */
    fw_entry *entries;
    size_t entry_room;
    fw_symbols symbols;
    fw_symbol_set unknown; /* symbols that have no value because a key is missing */
    fw_value value;        /* the last one read */
    /* What has changed since these were last cleared. */
    fw_key_set changed_keys;
    fw_symbol_set changed_symbols;
    bool symbols_settled;
} fw_settings;

/* Free with fw_object_free. */
fw_status fw_settings_new(fw_context *context, const char *name, fw_settings **settings);

/* Fill new settings from others. */
fw_status fw_settings_copy(const fw_settings *settings, fw_settings *copy);

/* Add a slot for a parameter. */
fw_status fw_settings_declare(fw_settings *settings, const char *name);

fw_status fw_copy_text(fw_pool *pool, fw_span text, char **copy);

size_t fw_slot_count(const fw_settings *settings);
const char *fw_slot_name(const fw_settings *settings, size_t slot);
bool fw_is_given(const fw_settings *settings, size_t key);

/* A key's text, or else its default; `at` is NULL if it has neither. */
fw_span fw_text_of(const fw_settings *settings, size_t slot);

/* The same as a list for fw_take_item. */
fw_span fw_items_of(const fw_settings *settings, size_t key);

/* Read a slot into settings->value, or start to read a part of one. */
fw_status fw_read_slot(fw_settings *settings, size_t slot, bool settled);
fw_reading fw_reading_of(fw_settings *settings, bool settled);

/* The place of a key's word among its choices, or FW_NONE. */
size_t fw_word_of(const fw_settings *settings, size_t key);

/* Whether the key has a meaning, given the others. */
bool fw_applies(const fw_settings *settings, size_t key);

/* Put the file and `line` (0 for none) and `what` (NULL for none) before the message of a
 * FURROW_BAD_INPUT, or the same for a slot. Both return `status`. */
fw_status fw_blame_line(const fw_settings *settings, size_t line, const char *what,
                        fw_status status);
fw_status fw_blame(const fw_settings *settings, size_t slot, fw_status status);

size_t fw_line_of(const fw_settings *settings, size_t key, size_t item);

/* The same for an item of a list (or FW_NONE), also of an entry that is not yet stored. */
fw_status fw_blame_item(const fw_settings *settings, size_t slot, size_t item, fw_status status);
fw_status fw_blame_in(const fw_settings *settings, size_t slot, const fw_entry *entry, size_t item,
                      fw_status status);

/* Fail with a message about a slot. */
#define FW_REFUSE(settings, slot, ...)                                                             \
    fw_blame(settings, slot, fw_fail((settings)->pool.context, FURROW_BAD_INPUT, __VA_ARGS__))
#define FW_REFUSE_ITEM(settings, slot, item, ...)                                                  \
    fw_blame_item(settings, slot, item,                                                            \
                  fw_fail((settings)->pool.context, FURROW_BAD_INPUT, __VA_ARGS__))

#endif
