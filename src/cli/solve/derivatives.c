#include "cli/solve/derivatives.h"

#include "cli/base/heap.h"
#include "cli/base/lines.h"
#include "cli/base/record.h"
#include "cli/base/report.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A slip in a name should not cost a solve. What else is wrong with it, the library says later. */
static int check_name(session *work, const char *name)
{
    const char *record = NULL;
    double value = 0;
    const int code = session_text(work, FURROW_TEXT_RECORD, &record);
    if (code || record_mentions(record, name))
        return code;
    return session_evaluate(work, "--derivative", name, strlen(name), &value);
}

static int add_name(derivative_list *list, session *work, const char *text, size_t length)
{
    const char *start = text + strspn(text, " ");
    for (length -= (size_t)(start - text); length > 0 && start[length - 1] == ' ';)
        length--;
    if (length == 0 || length >= NAME_SIZE)
        return fail(EXIT_BAD_INPUT, "--derivative: '%.*s' is not a parameter or a key", (int)length,
                    start);
    if (list->count == MOST_DERIVATIVES)
        return fail(EXIT_BAD_INPUT, "--derivative: the limit is %d names", MOST_DERIVATIVES);
    char *name = list->each[list->count].name;
    for (size_t i = 0; i < length; i++)
        name[i] = (char)tolower((unsigned char)start[i]);
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->each[i].name, name) == 0)
            return fail(EXIT_BAD_INPUT, "--derivative: %s is given twice", name);
    list->count++;
    return check_name(work, name);
}

int derivatives_read(derivative_list *list, session *work, const arguments *line)
{
    if (!argument(line, "--derivative"))
        return EXIT_OK;
    list->case_path = argument(line, NULL);
    list->each = calloc(MOST_DERIVATIVES, sizeof *list->each);
    int code = list->each ? EXIT_OK : fail_memory();
    const char *text = NULL;
    for (int cursor = 0; list->each && (text = next_argument(line, "--derivative", &cursor));)
        for (int has_more = 1; !code && has_more;) {
            const size_t length = strcspn(text, ",");
            code = add_name(list, work, text, length);
            has_more = text[length] != '\0';
            text += length + 1;
        }
    return code;
}

static int find_one(derivative *each, session *work, const char *case_path, const results *found,
                    entry *entries)
{
    snprintf(work->task, sizeof work->task, "by %.50s", each->name);
    each->error_estimate = NAN;
    const furrow_status status =
        furrow_derive(work->solver, work->description, each->name, &each->error_estimate);
    work->task[0] = '\0';
    if (status == FURROW_OK || status == FURROW_NOT_CONVERGED) {
        copy_without_place(each->cause, CAUSE_SIZE, status ? furrow_message(work->context) : "",
                           case_path);
        each->values = results_of_derivative(found, entries);
    }
    return library_outcome(work->context, status);
}

int derivatives_find(derivative_list *list, session *work, const results *found)
{
    const size_t wanted = list->count, size = entries_before(found, GROUP_COUNT);
    list->count = 0;
    if (wanted == 0)
        return EXIT_OK;
    int code = reserve_memory((double)(wanted * size) * sizeof(entry), "--derivative");
    list->entries = code ? NULL : calloc(wanted * size + 1, sizeof(entry));
    if (!list->entries)
        return code ? code : fail_memory();
    for (; list->count < wanted; list->count++) {
        const int outcome = find_one(&list->each[list->count], work, list->case_path, found,
                                     list->entries + list->count * size);
        if (outcome != EXIT_OK && outcome != EXIT_NOT_CONVERGED)
            return outcome;
        code = outcome ? outcome : code;
    }
    return code;
}

void derivatives_free(derivative_list *list)
{
    free(list->each);
    free(list->entries);
}
