/* The reader of sweep files on files that are cut off or damaged. */
#include "fuzz/fuzz_sweep.c" /* NOLINT(bugprone-suspicious-include) */

#include "check.h"

static char whole[2048];
static size_t whole_length;
static sweep_reader found;

static void test_a_whole_file(void)
{
    FILE *file = fopen("tests/fuzz/seeds/sweep/whole.csv", "rb");
    REQUIRE(file);
    whole_length = fread(whole, 1, sizeof whole - 1, file);
    fclose(file);
    scan_bytes(&found, (uint8_t *)whole, whole_length);
    CHECK(!found.problem && found.whole_points == 3 && found.whole_bytes == whole_length);
    CHECK(found.id.fingerprint == 0x0123456789abcdef && strcmp(found.keys.name[0], "angle") == 0);
    CHECK(found.status_counts[POINT_FAILED] == 1 && found.row.values[0].number == 90);
}

static void test_every_cut_keeps_the_whole_points(void)
{
    static const size_t points_by_lines[] = {0, 0, 0, 0, 1, 2, 3};
    size_t lines = 0;
    for (size_t length = 1; length <= whole_length; length++) {
        /* A row that lacks only its line end is whole. */
        lines += whole[length] == '\n';
        scan_bytes(&found, (uint8_t *)whole, length);
        CHECK(!found.problem && found.whole_points == points_by_lines[lines]);
        LLVMFuzzerTestOneInput((uint8_t *)whole, length);
    }
}

static void test_damage_is_named_with_its_line(void)
{
    static const struct {
        const char *right, *wrong, *problem;
        size_t line;
    } faults[] = {{"angle", "=1+1", "not the header", 1},
                  {"re,im", "im,re", "'re' stands where im belongs", 1},
                  {"v1-", "v2-", "later release", 2},
                  {"1of1", "2of1", "column sweep", 2},
                  {"1of1", "0of0", "column sweep", 2},
                  {"0.6", "nan", "damaged", 2},
                  {"probe", "probes", "damaged", 2},
                  {"-30,", "-30", "number of fields", 3},
                  {"35", "3\a5", "not a row of text", 4},
                  {"\n2,", "\n3,", "out of order", 5},
                  {"lot\"\"\"", "lot\"\"", "number of fields", 5},
                  {"large,1,v1-0", "large,1,v1-1", "another sweep", 6}};
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        char damaged[sizeof whole + 32];
        const char *at = strstr(whole, faults[i].right);
        REQUIRE(at);
        snprintf(damaged, sizeof damaged, "%.*s%s%s", (int)(at - whole), whole, faults[i].wrong,
                 at + strlen(faults[i].right));
        scan_bytes(&found, (uint8_t *)damaged, strlen(damaged));
        CHECK_CONTAINS(found.problem, faults[i].problem);
        CHECK(found.line_number == faults[i].line);
    }
}

/* The longest row that can be written must be readable. */
static void test_any_message_makes_one_row(void)
{
    static char text[3 * SWEEP_LINE_SIZE], message[5000], header[SWEEP_LINE_SIZE];
    const sweep_keys keys = {MOST_SWEEP_KEYS, {"a", "b", "c", "d", "e", "f", "g", "point"}};
    const sweep_id id = {7, MOST_SWEEP_POINTS, MOST_SWEEP_POINTS, MOST_SWEEP_POINTS};
    sweep_row row = {.point = MOST_SWEEP_POINTS, .rows = 1, .message = message};
    for (size_t i = 0; i < COLUMN_MESSAGE; i++)
        row.number[i] = -1.2345678901234567e-100;
    for (size_t k = 0; k < MOST_SWEEP_KEYS; k++)
        row.values[k].word = message;
    memset(message, 0xff, sizeof message - 1);
    message[0] = '\n';
    message[1] = '"';
    format_sweep_header(header, &keys);
    FILE *file = fmemopen(text, sizeof text, "w");
    REQUIRE(file);
    fprintf(file, "%s\n", header);
    write_sweep_row(file, &row, keys.count, &id);
    fclose(file);
    scan_bytes(&found, (uint8_t *)text, strlen(text));
    CHECK(!found.problem && found.whole_points == 1 &&
          found.row.number[COLUMN_RE] == row.number[COLUMN_RE]);
}

int main(void)
{
    RUN(test_a_whole_file);
    RUN(test_every_cut_keeps_the_whole_points);
    RUN(test_damage_is_named_with_its_line);
    RUN(test_any_message_makes_one_row);
    return finish();
}
