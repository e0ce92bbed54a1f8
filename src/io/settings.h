/* A case as its user wrote it: the text of each key and parameter, and where that came from.
 *
 * A slot is a key or, from FW_KEY_COUNT on, a parameter. The symbols of expressions are the keys
 * period, wavenumber and wavelength, followed by the parameters. */
#ifndef FW_SETTINGS_H
#define FW_SETTINGS_H

#include "io/value.h"

#define FW_KEY_SYMBOLS 3
#define FW_MOST_PARAMETERS 250
#define FW_NAME_SIZE 64

typedef struct fw_entry {
    char *text; /* NULL if the key is absent or a function */
    size_t length;
    size_t line; /* 0 if it was set by a call */
    double (*function)(void *user, double x);
    void *user;
} fw_entry;

typedef struct fw_settings {
    fw_pool pool;
    char *name; /* of the case file, or NULL */
    fw_entry *entries;
    size_t entry_room;
    size_t *probe_lines; /* of each probe, while they are the file's */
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

/* Fill new settings from the bytes of a case file. */
fw_status fw_settings_parse(fw_settings *settings, fw_span bytes);

/* Find the slot that a name stands for, in any letter case and spacing. "param NAME" gives the next
 * free slot if there is no such parameter, and `name` is then what fw_settings_declare needs. */
fw_status fw_settings_find(fw_settings *settings, fw_span text, char name[FW_NAME_SIZE],
                           size_t *slot);
fw_status fw_settings_declare(fw_settings *settings, const char *name);

/* A value as it is stored, in a block of the settings' pool. */
fw_status fw_settings_tidy(fw_settings *settings, size_t slot, fw_span text, fw_entry *entry);

/* Replace or remove a value, or declare a parameter. A failure changes nothing. */
fw_status fw_settings_set(fw_settings *settings, const char *key, fw_span text);
fw_status fw_settings_set_numbers(fw_settings *settings, const char *key, size_t count,
                                  const double *numbers);
fw_status fw_settings_set_function(fw_settings *settings, const char *key,
                                   double (*function)(void *user, double x), void *user);

size_t fw_slot_count(const fw_settings *settings);
const char *fw_slot_name(const fw_settings *settings, size_t slot);
bool fw_is_given(const fw_settings *settings, size_t key);

/* A key's text, or else its default; `at` is NULL if it has neither. */
fw_span fw_text_of(const fw_settings *settings, size_t slot);

/* The place of a key's word among its choices, or FW_NONE. */
size_t fw_word_of(const fw_settings *settings, size_t key);

/* Whether the key has a meaning, given the others. */
bool fw_applies(const fw_settings *settings, size_t key);

/* Put the file and `line` (0 for none) and `what` (NULL for none) before the message of a
 * FURROW_BAD_INPUT, or the same for a slot. Both return `status`. */
fw_status fw_blame_line(const fw_settings *settings, size_t line, const char *what,
                        fw_status status);
fw_status fw_blame(const fw_settings *settings, size_t slot, fw_status status);

/* Fail with a message about a slot. */
#define FW_REFUSE(settings, slot, ...)                                                             \
    fw_blame(settings, slot, fw_fail((settings)->pool.context, FURROW_BAD_INPUT, __VA_ARGS__))

#endif
