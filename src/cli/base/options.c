#include "cli/base/options.h"

#include "cli/base/report.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_WORD 32

/* One option with its value, or one operand. */
typedef struct token {
    const char *word;
    int is_option;
    const option *known;
    const char *value;
} token;

static const option *option_at(const syntax *rules, size_t index)
{
    const option *lists[] = {rules->options, rules->more_options};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (const option *each = lists[list]; each && each->name; each++)
            if (index-- == 0)
                return each;
    return NULL;
}

static const option *find_option(const syntax *rules, const char *word)
{
    const size_t length = strcspn(word, "=");
    const option *each = NULL;
    for (size_t i = 0; (each = option_at(rules, i)) != NULL; i++)
        if (strlen(each->name) == length && memcmp(each->name, word, length) == 0)
            break;
    return each;
}

/* The cursor counts the words read, and is negative once "--" has ended the options. */
static int next_token(const arguments *line, int *cursor, token *next)
{
    int at = abs(*cursor) + 1, sign = *cursor < 0 ? -1 : 1;
    if (sign > 0 && at < line->count && strcmp(line->words[at], "--") == 0) {
        sign = -1;
        at++;
    }
    if (at >= line->count)
        return 0;
    const char *word = line->words[at];
    *next = (token){word, sign > 0 && word[0] == '-' && word[1] != '\0', NULL, NULL};
    if (next->is_option) {
        const char *equals = strchr(word, '=');
        next->known = find_option(line->rules, word);
        if (equals)
            next->value = equals + 1;
        else if (next->known && next->known->value && at + 1 < line->count &&
                 strncmp(line->words[at + 1], "--", 2) != 0)
            next->value = line->words[++at];
    }
    *cursor = sign * at;
    return 1;
}

const char *next_argument(const arguments *line, const char *name, int *cursor)
{
    token next;
    while (next_token(line, cursor, &next)) {
        if (!name && !next.is_option)
            return next.word;
        if (name && next.known && strcmp(next.known->name, name) == 0)
            return next.value ? next.value : next.word;
    }
    return NULL;
}

const char *argument(const arguments *line, const char *name)
{
    int cursor = 0;
    return next_argument(line, name, &cursor);
}

int is_near_miss(const char *typed, const char *word)
{
    const size_t m = strcspn(typed, "="), n = strlen(word);
    if (m > LONGEST_WORD || n > LONGEST_WORD)
        return 0;
    size_t row[LONGEST_WORD + 1]; /* of the table of edit distances */
    for (size_t j = 0; j <= n; j++)
        row[j] = j;
    for (size_t i = 1; i <= m; i++) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= n; j++) {
            const size_t replace = diagonal + (typed[i - 1] != word[j - 1]);
            const size_t skip = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replace < skip ? replace : skip;
        }
    }
    return row[n] <= 2;
}

static int refuse_unknown(const syntax *rules, const char *word)
{
    const option *each = NULL;
    for (size_t i = 0; (each = option_at(rules, i)) != NULL; i++)
        if (is_near_miss(word, each->name))
            return fail(EXIT_BAD_INPUT, "unknown option %s; did you mean %s?", word, each->name);
    return fail(EXIT_BAD_INPUT, "unknown option %s; see 'furrow %s --help'", word, rules->command);
}

static int check_option(const arguments *line, const token *given, int cursor)
{
    const option *known = given->known;
    if (!known)
        return refuse_unknown(line->rules, given->word);
    if (!known->value)
        return given->value ? fail(EXIT_BAD_INPUT, "%s takes no value", known->name) : EXIT_OK;
    if (!given->value || !*given->value)
        return fail(EXIT_BAD_INPUT, "%s needs a value: %s", known->name, known->value);
    if (!strstr(known->value, "...") && next_argument(line, known->name, &cursor))
        return fail(EXIT_BAD_INPUT, "%s is given twice", known->name);
    return EXIT_OK;
}

static int check_line(const arguments *line)
{
    const syntax *rules = line->rules;
    int operands = 0, code = EXIT_OK;
    token next;
    for (int cursor = 0; !code && next_token(line, &cursor, &next);) {
        if (next.is_option)
            code = check_option(line, &next, cursor);
        else if (!rules->operand || (operands++ && !rules->many_operands))
            code = fail(EXIT_BAD_INPUT, "unexpected '%s'; see 'furrow %s --help'", next.word,
                        rules->command);
    }
    if (!code && rules->operand && !operands)
        code = fail(EXIT_BAD_INPUT, "%s needs a %s; see 'furrow %s --help'", rules->command,
                    rules->operand, rules->command);
    return code;
}

static int asks_for_help(const arguments *line)
{
    token next;
    for (int cursor = 0; next_token(line, &cursor, &next);)
        if (next.is_option && (strcmp(next.word, "--help") == 0 || strcmp(next.word, "-h") == 0))
            return 1;
    return 0;
}

static void print_help(const syntax *rules)
{
    printf("%s\n\nOptions:\n", rules->usage);
    const option *each = NULL;
    for (size_t i = 0; (each = option_at(rules, i)) != NULL; i++) {
        const int width = printf("  %s %s", each->name, each->value ? each->value : "");
        printf("%*s%s\n", width < 30 ? 31 - width : 1, "", each->help);
    }
}

int run_command(const syntax *rules, int argc, char **argv, int (*run)(const arguments *))
{
    const arguments line = {rules, argc, argv};
    if (asks_for_help(&line)) {
        print_help(rules);
        return EXIT_OK;
    }
    const int code = check_line(&line);
    return code ? code : run(&line);
}

const char *read_count(const char *text, size_t *value)
{
    const char *at = text;
    for (*value = 0; *at >= '0' && *at <= '9'; at++) {
        if (*value > (SIZE_MAX - 9) / 10)
            return NULL;
        *value = 10 * *value + (size_t)(*at - '0');
    }
    return at == text ? NULL : at;
}

size_t part_length(const char *text, const char *separators)
{
    size_t length = 0;
    for (int depth = 0; text[length] && (depth > 0 || !strchr(separators, text[length])); length++)
        depth += (text[length] == '(') - (text[length] == ')');
    return length;
}

int count_argument(const arguments *line, const char *name, size_t low, size_t high, size_t *value)
{
    const char *text = argument(line, name);
    if (!text)
        return EXIT_OK;
    const char *end = read_count(text, value);
    if (end && !*end && *value >= low && *value <= high)
        return EXIT_OK;
    return fail(EXIT_BAD_INPUT, "%s: '%s' is not a whole number from %zu to %zu", name, text, low,
                high);
}

int positive_argument(const arguments *line, const char *name, double *value)
{
    const char *text = argument(line, name);
    if (!text)
        return EXIT_OK;
    char *end = NULL;
    *value = strtod(text, &end);
    if (!*end && isfinite(*value) && *value > 0)
        return EXIT_OK;
    return fail(EXIT_BAD_INPUT, "%s: '%s' is not a number above zero", name, text);
}

/* Find the first `length` characters of `text` among the choices. */
static int read_choice(const char *name, const char *text, size_t length,
                       const char *const *choices, size_t *index)
{
    char list[128] = "";
    for (size_t i = 0; choices[i]; i++) {
        if (strlen(choices[i]) == length && memcmp(text, choices[i], length) == 0) {
            *index = i;
            return EXIT_OK;
        }
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "", choices[i]);
    }
    return fail(EXIT_BAD_INPUT, "%s: '%.*s' is not one of %s", name, (int)length, text, list);
}

int choice_argument(const arguments *line, const char *name, const char *const *choices,
                    size_t *index)
{
    const char *text = argument(line, name);
    return text ? read_choice(name, text, strlen(text), choices, index) : EXIT_OK;
}

int flags_argument(const arguments *line, const char *name, const char *const *choices, int *flags)
{
    const char *text = argument(line, name);
    if (text)
        *flags = 0;
    if (!text || strcmp(text, "none") == 0)
        return EXIT_OK;
    for (;; text++) {
        size_t index = 0;
        const size_t length = strcspn(text, ",");
        const int code = read_choice(name, text, length, choices, &index);
        *flags |= 1 << index;
        text += length;
        if (code || !*text)
            return code;
    }
}
