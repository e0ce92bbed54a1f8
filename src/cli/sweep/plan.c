#include "cli/sweep/plan.h"

#include "cli/base/record.h"
#include "cli/base/report.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define TRIAL_POINTS 64
#define HASH_START 0xcbf29ce484222325U

/* The hash is FNV-1a. Stored files depend on it, and on what plan_make feeds it. */
static uint64_t hash_byte(uint64_t hash, unsigned char byte)
{
    return (hash ^ byte) * 0x100000001b3U;
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    for (; *text; text++)
        hash = hash_byte(hash, (unsigned char)*text);
    return hash_byte(hash, 0);
}

static uint64_t hash_number(uint64_t hash, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    for (int i = 0; i < 8; i++, bits >>= 8)
        hash = hash_byte(hash, (unsigned char)bits);
    return hash;
}

/* Add the case's fingerprint to the hash. */
static furrow_status hash_case(furrow_case *description, uint64_t *hash)
{
    const char *text = NULL;
    const furrow_status status = furrow_case_text(description, FURROW_TEXT_FINGERPRINT, &text);
    *hash = status ? 0 : hash_text(*hash, text);
    return status;
}

static uint64_t hash_axes(uint64_t hash, const sweep_plan *plan)
{
    for (size_t k = 0; k < plan->keys.count; k++) {
        const sweep_axis *axis = &plan->axes[k];
        const double numbers[] = {(double)axis->count, (double)plan->strides[k], axis->from,
                                  axis->to};
        hash = hash_text(hash, plan->keys.name[k]);
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            hash = hash_number(hash, numbers[i]);
        for (size_t i = 0; axis->list && i < axis->count; i++)
            hash = axis->words && axis->words[i] ? hash_text(hash, axis->words[i])
                                                 : hash_number(hash, axis->list[i]);
    }
    return hash;
}

static int read_name(sweep_keys *keys, const char *text)
{
    const char *start = text + strspn(text, " ");
    const size_t length = strcspn(start, " =");
    if (start[length + strspn(start + length, " ")] != '=' || !is_key_name(start, length))
        return fail(EXIT_BAD_INPUT,
                    "--vary: '%s' is not KEY=FROM:TO:COUNT or KEY=A,B,C for a key or a parameter",
                    text);
    if (keys->count == MOST_SWEEP_KEYS)
        return fail(EXIT_BAD_INPUT, "--vary: the limit is %d keys", MOST_SWEEP_KEYS);
    char *name = keys->name[keys->count];
    for (size_t i = 0; i < length; i++)
        name[i] = (char)tolower((unsigned char)start[i]);
    for (size_t k = 0; k < keys->count; k++)
        if (strcmp(keys->name[k], name) == 0)
            return fail(EXIT_BAD_INPUT, "--vary: %s is given twice", name);
    keys->count++;
    return EXIT_OK;
}

static int read_axes(sweep_plan *plan, session *work, const arguments *line)
{
    double points = 1;
    const char *text = NULL;
    for (int cursor = 0; (text = next_argument(line, "--vary", &cursor)) != NULL;) {
        const size_t k = plan->keys.count;
        int code = read_name(&plan->keys, text);
        if (!code)
            code = axis_read(&plan->axes[k], work, strchr(text, '=') + 1);
        if (code)
            return code;
        points *= (double)plan->axes[k].count;
    }
    if (points > MOST_SWEEP_POINTS)
        return fail(EXIT_BAD_INPUT, "--vary: that makes %.0f points; the limit is %d", points,
                    MOST_SWEEP_POINTS);
    plan->id.points = (size_t)points;
    return EXIT_OK;
}

static int read_shard(sweep_id *id, const char *text)
{
    const char *end = read_count(text, &id->shard);
    end = end && *end == '/' ? read_count(end + 1, &id->shards) : NULL;
    if (end && !*end && id->shard >= 1 && id->shard <= id->shards &&
        id->shards <= MOST_SWEEP_POINTS)
        return EXIT_OK;
    return fail(EXIT_BAD_INPUT, "--shard: '%s' is not I/N with I from 1 to N, and N at most %d",
                text, MOST_SWEEP_POINTS);
}

/* The last key runs fastest, but those that spare the factorisations run faster than all others. */
static void choose_strides(sweep_plan *plan, const char *record)
{
    size_t stride = 1;
    plan->run = 1;
    for (int sparing = 1; sparing >= 0; sparing--)
        for (size_t k = plan->keys.count; k-- > 0;)
            if (record_spares_surface(record, plan->keys.name[k]) == sparing) {
                plan->strides[k] = stride;
                stride *= plan->axes[k].count;
                plan->run = sparing ? stride : plan->run;
            }
}

void plan_values(const sweep_plan *plan, size_t point, sweep_value values[MOST_SWEEP_KEYS])
{
    for (size_t k = 0; k < plan->keys.count; k++)
        values[k] = axis_value(&plan->axes[k], point / plan->strides[k] % plan->axes[k].count);
}

static furrow_status set_value(furrow_case *description, const char *key, sweep_value value)
{
    return value.word ? furrow_case_set(description, key, value.word)
                      : furrow_case_set_numbers(description, key, 1, &value.number);
}

furrow_status plan_apply(const sweep_plan *plan, const sweep_value *values,
                         furrow_case *description)
{
    furrow_status status = FURROW_OK;
    for (size_t k = 0; !status && k < plan->keys.count; k++)
        status = set_value(description, plan->keys.name[k], values[k]);
    return status;
}

/* Leave the case at a valid point, from a sample that is the whole of a small sweep and otherwise
 * runs from the first point to the last. If there is none, give the first point's message. Unless
 * `word` is NULL, it takes the place of key k's values. */
static furrow_status find_valid_point(const sweep_plan *plan, furrow_case *description, size_t k,
                                      const char *word, sweep_value *values)
{
    const size_t points = plan->id.points, trials = points < TRIAL_POINTS ? points : TRIAL_POINTS;
    furrow_status status = FURROW_BAD_INPUT;
    for (size_t trial = 0; status == FURROW_BAD_INPUT && trial <= trials; trial++) {
        plan_values(plan, trial % trials ? trial * (points - 1) / (trials - 1) : 0, values);
        values[k].word = word ? word : values[k].word;
        status = plan_apply(plan, values, description);
        if (!status)
            status = furrow_case_check(description);
    }
    return status;
}

/* A word that is valid nowhere is a slip. One that is valid may name a file, so the case's
 * fingerprint with it enters the sweep's. */
static int check_words(const sweep_plan *plan, session *work, uint64_t *hash)
{
    sweep_value values[MOST_SWEEP_KEYS] = {0};
    for (size_t k = 0; k < plan->keys.count; k++)
        for (size_t i = 0; plan->axes[k].words && i < plan->axes[k].count; i++) {
            const char *word = plan->axes[k].words[i];
            if (!word)
                continue;
            furrow_status status = find_valid_point(plan, work->description, k, word, values);
            if (status == FURROW_BAD_INPUT)
                return fail(EXIT_BAD_INPUT, "--vary: %s = %s: %s", plan->keys.name[k], word,
                            furrow_message(work->context));
            if (status || (status = hash_case(work->description, hash)) != FURROW_OK)
                return library_outcome(work->context, status);
        }
    return EXIT_OK;
}

/* Setting a key again changes the case only if a later key had removed it. */
static int check_independent(const sweep_plan *plan, session *work, const sweep_value *values)
{
    uint64_t before = HASH_START;
    furrow_status status = hash_case(work->description, &before);
    for (size_t k = 0; !status && k + 1 < plan->keys.count; k++) {
        uint64_t after = HASH_START;
        status = set_value(work->description, plan->keys.name[k], values[k]);
        if (!status)
            status = hash_case(work->description, &after);
        if (!status && after != before)
            return fail(EXIT_BAD_INPUT, "--vary: %s and a later key exclude each other",
                        plan->keys.name[k]);
    }
    return library_outcome(work->context, status);
}

int plan_make(sweep_plan *plan, session *work, const arguments *line)
{
    const char *shard = argument(line, "--shard"), *record = "";
    uint64_t hash = HASH_START;
    sweep_value values[MOST_SWEEP_KEYS] = {0};
    plan->case_path = argument(line, NULL);
    int code = read_shard(&plan->id, shard ? shard : "1/1");
    if (!code)
        code = read_axes(plan, work, line);
    if (code)
        return code;
    choose_strides(plan, record); /* any order serves to find a valid point */
    code = library_outcome(work->context, hash_case(work->description, &hash));
    if (!code)
        code = check_words(plan, work, &hash);
    if (code)
        return code;
    furrow_status status = find_valid_point(plan, work->description, 0, NULL, values);
    if (!status)
        status = furrow_case_text(work->description, FURROW_TEXT_RECORD, &record);
    if (status)
        return library_outcome(work->context, status);
    choose_strides(plan, record);
    plan->id.fingerprint = hash_axes(hash, plan);
    return check_independent(plan, work, values);
}

void plan_free(sweep_plan *plan)
{
    for (size_t k = 0; k < plan->keys.count; k++)
        axis_free(&plan->axes[k]);
}
