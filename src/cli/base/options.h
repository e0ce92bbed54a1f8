/* The command line. A command lists its options once, for both the parser and --help. */
#ifndef CLI_BASE_OPTIONS_H
#define CLI_BASE_OPTIONS_H

#include <stddef.h>

typedef struct option {
    const char *name; /* such as "--threads"; NULL ends a list */
    const char
        *value; /* what --help calls the value; NULL for a flag. "..." ends one that repeats */
    const char *help;
} option;

typedef struct syntax {
    const char *command;
    const char *usage; /* the start of --help */
    const option *options;
    const option *more_options; /* a second list, such as session_options, or NULL */
    const char *operand;        /* what a word that is no option is, such as "case file", or NULL */
    int many_operands;
} syntax;

typedef struct arguments {
    const syntax *rules;
    int count;
    char **words;
} arguments;

/* Check the line against the rules, argv[0] being the command's name, and return what `run` does.
 * After --help or a mistake `run` is not called. */
int run_command(const syntax *rules, int argc, char **argv, int (*run)(const arguments *));

/* An option's value, a flag's name, or NULL if it was not given. A NULL name asks for
 * the operand. */
const char *argument(const arguments *line, const char *name);

/* The same, for each occurrence in turn. Start with *cursor = 0. */
const char *next_argument(const arguments *line, const char *name, int *cursor);

/* Read an option's value, if it was given, as a whole number from `low` to `high`, as a finite
 * number above zero, or as an index into a list that ends with NULL. Return an exit code. */
int count_argument(const arguments *line, const char *name, size_t low, size_t high, size_t *value);
int positive_argument(const arguments *line, const char *name, double *value);
int choice_argument(const arguments *line, const char *name, const char *const *choices,
                    size_t *index);

/* The same for several choices with commas between them, or "none". Choice i sets bit i. */
int flags_argument(const arguments *line, const char *name, const char *const *choices, int *flags);

/* Read decimal digits and return what follows them; NULL if there are none or too many. */
const char *read_count(const char *text, size_t *value);

/* The length of `text` up to the first of `separators` that stands outside brackets. */
size_t part_length(const char *text, const char *separators);

/* Whether two words differ by a typing slip or two. */
int is_near_miss(const char *typed, const char *word);

#endif
