/* For the tests of cases: one context and case, a temporary folder, and short ways to use them.
 * Define _POSIX_C_SOURCE as 200809L first. */
#ifndef CASES_H
#define CASES_H

#include "api/case.h"
#include "check.h"
#include "io/same_problem.h"

#include <stdlib.h>
#include <unistd.h>

#define WAVE "period = 2\nwavelength = 1\n"
#define PLANE "incident = plane\nangle = 10\n"
#define FLAT WAVE "surface = 0\n" PLANE /* five lines */
#define TE FLAT "polarisation = te\n"   /* six */

static furrow_context *context;
static furrow_case *description;
static char folder[256], case_path[300], scan_path[300];

static inline void open_cases(void)
{
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/furrow-case-XXXXXX", parent && *parent ? parent : "/tmp");
    if (!mkdtemp(folder) || furrow_context_new(NULL, &context) != FURROW_OK ||
        furrow_case_new(context, &description) != FURROW_OK)
        exit(1);
    snprintf(case_path, sizeof case_path, "%s/a.case", folder);
    snprintf(scan_path, sizeof scan_path, "%s/scan.csv", folder);
}

static inline int close_cases(void)
{
    furrow_case_free(description);
    furrow_context_free(context);
    remove(case_path);
    remove(scan_path);
    rmdir(folder);
    return finish();
}

static inline void write_bytes(const char *path, const char *bytes, size_t length)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(file);
    CHECK(fwrite(bytes, 1, length, file) == length);
    CHECK(fclose(file) == 0);
}

static inline void write_scan(const char *text)
{
    write_bytes(scan_path, text, strlen(text));
}

static inline furrow_status parse(const char *text)
{
    return furrow_case_parse(description, case_path, text, strlen(text));
}

/* The problem of the present case, or of a text. NULL, with the message printed, on failure. */
static inline const fw_problem *present_problem(void)
{
    const fw_problem *problem = NULL;
    if (fw_case_problem(description, &problem) != FURROW_OK)
        printf("    %s\n", furrow_message(context));
    return problem;
}

static inline const fw_problem *problem_of(const char *text)
{
    if (parse(text) == FURROW_OK)
        return present_problem();
    printf("    %s\n", furrow_message(context));
    return NULL;
}

static inline const char *message_of(furrow_status status)
{
    return status == FURROW_BAD_INPUT ? furrow_message(context) : "(not refused as bad input)";
}

static inline const char *refusal(const char *text)
{
    const furrow_status status = parse(text);
    return message_of(status == FURROW_OK ? furrow_case_check(description) : status);
}

static inline const char *text_of(furrow_text which)
{
    const char *text = NULL;
    return furrow_case_text(description, which, &text) == FURROW_OK ? text
                                                                    : furrow_message(context);
}

#define SET(key, value) CHECK(furrow_case_set(description, key, value) == FURROW_OK)

/* Pairs of a case and a part of the message that refuses it. */
static inline void check_refusals(size_t count, const char *const table[][2])
{
    for (size_t i = 0; i < count; i++)
        CHECK_CONTAINS(refusal(table[i][0]), table[i][1]);
}

#define CHECK_REFUSALS(table) check_refusals(sizeof(table) / sizeof *(table), table)

static inline bool have_same_fingerprint(const char *one, const char *other)
{
    char first[32];
    CHECK(parse(one) == FURROW_OK);
    snprintf(first, sizeof first, "%s", text_of(FURROW_TEXT_FINGERPRINT));
    CHECK(parse(other) == FURROW_OK && strlen(first) == 16);
    return !strcmp(first, text_of(FURROW_TEXT_FINGERPRINT));
}

/* Whether the present case's record, read in another folder, gives the same problem. */
static inline bool record_is_whole(void)
{
    const fw_problem *problem = present_problem(), *again = NULL;
    const char *record = text_of(FURROW_TEXT_RECORD);
    furrow_case *other = NULL;
    const bool same =
        problem && furrow_case_new(context, &other) == FURROW_OK &&
        furrow_case_parse(other, "elsewhere/record", record, strlen(record)) == FURROW_OK &&
        fw_case_problem(other, &again) == FURROW_OK && same_problem(problem, again);
    furrow_case_free(other);
    return same;
}

static inline double height_at(const fw_problem *problem, double x)
{
    return problem->period *
           fw_surface_height(&problem->scene.surface, true, x / problem->period, NULL);
}

/* `head`, then `count` times `middle`, then `tail`. The caller frees it. */
static inline char *repeated(const char *head, size_t count, const char *middle, const char *tail)
{
    const size_t start = strlen(head), step = strlen(middle), rest = strlen(tail) + 1;
    char *text = malloc(start + count * step + rest);
    if (!text)
        exit(1);
    memcpy(text, head, start + 1);
    for (size_t i = 0; i < count; i++)
        memcpy(text + start + i * step, middle, step + 1);
    memcpy(text + start + count * step, tail, rest);
    return text;
}

#endif
