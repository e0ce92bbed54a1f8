/* The case's public functions: changing a case, its texts, and failures of the allocator. */
#define _POSIX_C_SOURCE 200809L
#include "io/cases.h"

#include "io/same_problem.h"

#define SET_REFUSAL(key, value) message_of(furrow_case_set(description, key, value))
#define SCAN "x,z\n0.1,0.5\n0.7,-0.3\n1.5,1\n"
#define RICH                                                                                       \
    "param depth = 0.3\n" WAVE "surface_file = scan.csv\nsurface_scale = 1, depth\n"               \
    "defect = depth*abs(x)\ndefect_range = -1, 1/3\nincident = herglotz\ndensity = cos(t)\n"       \
    "probe = 0, 2\nprobe = 1/3, 3\nfar_field = -80:80:7\n"

static double counted_wave(void *calls, double x)
{
    ++*(size_t *)calls;
    return 0.1 * sin(3.141592653589793 * x);
}

static double not_a_number(void *user, double x)
{
    (void)user;
    return sqrt(-1 - x * x);
}

static void a_case_can_be_built_by_calls(void)
{
    const double period = 0.1 + 0.2, points[] = {0, 1, -1e-300, 2}, angles[] = {1, 2, 3};
    double value = 0;
    REQUIRE(parse("") == FURROW_OK);
    CHECK_CONTAINS(message_of(furrow_case_evaluate(description, "period", &value)), "not given");
    SET("param Depth", "period/10");
    SET("angle", "5");
    SET(" Incident ", "PLANE");
    SET("surface", "depth");
    SET("wavenumber", "1");
    CHECK(furrow_case_set_numbers(description, "period", 1, &period) == FURROW_OK);
    CHECK(furrow_case_set_numbers(description, "probe", 4, points) == FURROW_OK);
    CHECK(furrow_case_set_numbers(description, "far_field", 3, angles) == FURROW_OK);
    const fw_problem *p = present_problem();
    REQUIRE(p && p->probe_count == 2 && p->angle_count == 3);
    CHECK(p->period == period && p->probes_as_given[1].x == -1e-300 && p->incident.angle == 5);
    CHECK(furrow_case_evaluate(description, "10*DEPTH", &value) == FURROW_OK);
    CHECK(value == 10 * (period / 10));
    CHECK(furrow_case_set_numbers(description, "probe", 0, NULL) == FURROW_OK);
    SET("far_field", " ");
    CHECK((p = present_problem()) && p->probe_count == 0 && p->angle_count == 0);
}

static void setting_a_key_removes_what_it_replaces(void)
{
    write_scan(SCAN);
    REQUIRE(parse(RICH "method = paper\nmesh_size = 1\nbloch_points = 4\n") == FURROW_OK);
    SET("wavenumber", "3");
    SET("surface", "0");
    SET("defect_points", "0, 1; 1, 1");
    SET("source", "0, 4");
    SET("incident", "point");
    SET("method", "auto");
    SET("probe", "5, 6");
    SET("depth", "");
    CHECK(!strcmp(text_of(FURROW_TEXT_RECORD),
                  "period = 2\nwavenumber = 3\nsurface = 0\ndefect_points = 0, 1; 1, 1\n"
                  "boundary = dirichlet\nincident = point\nsource = 0, 4\nprobe = 5, 6\n"
                  "far_field = -80:80:7\ntolerance = 1e-6\ncheck_field = no\nmethod = auto\n"));
    SET("angle", "3");
    CHECK_CONTAINS(message_of(furrow_case_check(description)), "a.case: angle: has no meaning");
}

static void a_failed_change_leaves_the_case_as_it_was(void)
{
    const double three[] = {1, 2, 3}, nan = not_a_number(NULL, 0);
    char before[2000];
    write_scan(SCAN);
    REQUIRE(parse(RICH) == FURROW_OK);
    snprintf(before, sizeof before, "%s", text_of(FURROW_TEXT_RECORD));
    CHECK_CONTAINS(SET_REFUSAL("dpeth", "1"), "unknown key 'dpeth'; did you mean 'depth'?");
    CHECK_CONTAINS(SET_REFUSAL("wavenumber", "-1"), "wavenumber: must be positive");
    CHECK_CONTAINS(SET_REFUSAL("surface", "sin("), "surface: a number");
    CHECK_CONTAINS(SET_REFUSAL("incident", "plain"), "did you mean 'plane'?");
    CHECK_CONTAINS(SET_REFUSAL("depth", "1/0"), "not a finite number");
    CHECK_CONTAINS(SET_REFUSAL("param width", "2*"), "width: ");
    CHECK_CONTAINS(message_of(furrow_case_set_numbers(description, "probe", 3, three)), "point 2");
    CHECK_CONTAINS(message_of(furrow_case_set_numbers(description, "period", 2, three)), "got 2");
    CHECK_CONTAINS(message_of(furrow_case_set_numbers(description, "depth", 1, &nan)), "NaN");
    CHECK_CONTAINS(message_of(furrow_case_set_numbers(description, "method", 1, three)), "text");
    CHECK_CONTAINS(message_of(furrow_case_set_function(description, "angle", not_a_number, NULL)),
                   "only surface, defect and density");
    CHECK(parse("period = 3\nnonsense") == FURROW_BAD_INPUT);
    CHECK(furrow_case_load(description, "no/such.case") == FURROW_BAD_INPUT);
    CHECK(!strcmp(text_of(FURROW_TEXT_RECORD), before));
}

static void curves_are_remade_only_when_they_must_be(void)
{
    size_t surface_calls = 0, defect_calls = 0;
    REQUIRE(parse(FLAT "param w = 1\nparam a = 5\ndefect = 0\ndefect_range = 0, w\n") == FURROW_OK);
    CHECK(furrow_case_set_function(description, "surface", counted_wave, &surface_calls) ==
          FURROW_OK);
    CHECK(furrow_case_set_function(description, "defect", counted_wave, &defect_calls) ==
          FURROW_OK);
    CHECK(surface_calls == 0 && present_problem() && surface_calls > 0 && defect_calls > 0);
    surface_calls = defect_calls = 0;
    SET("angle", "a");
    SET("a", "6");
    SET("wavelength", "0.7");
    SET("probe", "0, 1");
    SET("period", "2");
    SET("w", "2/2");
    const fw_problem *p = present_problem();
    CHECK(p && p->incident.angle == 6 && surface_calls == 0 && defect_calls == 0);
    SET("w", "1.5");
    CHECK((p = present_problem()) && surface_calls == 0 && defect_calls > 0);
    CHECK(p && p->scene.surface.defect.breaks[p->scene.surface.defect.count] == 0.75);
    SET("period", "4");
    CHECK(present_problem() && surface_calls > 0);
    CHECK_CONTAINS(text_of(FURROW_TEXT_RECORD), "# surface = a function of the calling program");
    CHECK(furrow_case_set_function(description, "surface", not_a_number, NULL) == FURROW_OK);
    CHECK_CONTAINS(message_of(furrow_case_check(description)), "surface: is not finite");
}

static void files_are_read_once(void)
{
    write_scan(SCAN);
    REQUIRE(problem_of(RICH));
    CHECK(remove(scan_path) == 0);
    SET("depth", "0.5");
    const fw_problem *p = present_problem();
    REQUIRE(p);
    CHECK_NEAR(height_at(p, 1.5), 0.5, 1e-15);
    SET("surface_columns", "1, 2");
    CHECK(present_problem());
    SET("surface_file", "");
    SET("surface_file", "scan.csv");
    CHECK_CONTAINS(message_of(furrow_case_check(description)), "no such file");
}

static bool record_gives(const fw_problem *expected)
{
    const char *record = text_of(FURROW_TEXT_RECORD);
    const fw_problem *again = NULL;
    furrow_case *other = NULL;
    const bool same =
        furrow_case_new(context, &other) == FURROW_OK &&
        furrow_case_parse(other, "elsewhere/b", record, strlen(record)) == FURROW_OK &&
        fw_case_problem(other, &again) == FURROW_OK && same_problem(expected, again);
    furrow_case_free(other);
    return same;
}

/* Some of these changes make the case wrong for a while. */
static void after_any_changes_the_record_gives_the_same_bits(void)
{
    const char *changes[][2] = {{"depth", "0.1"},
                                {"depth", "0.2*wavelength"},
                                {"depth", "9"},
                                {"period", "2"},
                                {"period", "1.9"},
                                {"wavelength", "0.9"},
                                {"wavenumber", "5"},
                                {"surface", "depth/3"},
                                {"surface", "depth*sin(pi*x)"},
                                {"surface_file", "scan.csv"},
                                {"defect_file", "scan.csv"},
                                {"defect_points", "0, depth; 1, 0"},
                                {"probe", "depth, 1"},
                                {"far_field", "0:depth:3"},
                                {"density", "t + depth"},
                                {"param spare", "1"},
                                {"param spare", ""}};
    const size_t count = sizeof changes / sizeof *changes;
    uint64_t seed = 1;
    size_t valid = 0;
    write_scan(SCAN);
    REQUIRE(parse("param spare = 2\n" RICH) == FURROW_OK);
    for (int i = 0; i < 300; i++) {
        const size_t pick = (size_t)draw(&seed, 0, (double)count);
        const fw_problem *p = NULL;
        SET(changes[pick][0], changes[pick][1]);
        if (draw(&seed, 0, 1) < 0.7 && fw_case_problem(description, &p) == FURROW_OK) {
            REQUIRE(record_gives(p));
            valid++;
        }
    }
    CHECK(valid > 50);
}

static bool has_fingerprint(const char *text, const char *expected)
{
    return parse(text) == FURROW_OK && !strcmp(text_of(FURROW_TEXT_FINGERPRINT), expected);
}

/* Sweep files store fingerprints, so this value must hold in every release. */
static void the_fingerprint_depends_only_on_keys_and_samples(void)
{
    const char *expected = "4dfb892201921aea";
    write_scan(SCAN);
    REQUIRE(parse("param a = 1\nperiod = 2*a\nsurface_file = scan.csv\n") == FURROW_OK);
    CHECK_CONTAINS(text_of(FURROW_TEXT_FINGERPRINT), expected);
    write_scan("0,1;0,50\r\n0,7;-0,3\r\n1,5;1");
    CHECK(has_fingerprint("#\nSurface_File=./scan.csv\nPERIOD= 2 * A\nparam a=1\nmethod=auto",
                          expected));
    CHECK(!has_fingerprint("param a = 2\nperiod = 2*a\nsurface_file = scan.csv\n", expected));
    CHECK(!has_fingerprint("param a = 1\nperiod = 2*a\ndefect_file = scan.csv\n", expected));
    write_scan(SCAN "1.6,1\n");
    CHECK(!has_fingerprint("param a = 1\nperiod = 2*a\nsurface_file = scan.csv\n", expected));
}

static void the_solver_can_blame_a_key(void)
{
    REQUIRE(problem_of(FLAT "defect_points = 0, 1; 1, 1\n"));
    fw_fail(fw_case_context(description), FURROW_BAD_INPUT, "too steep");
    CHECK_CONTAINS(message_of(fw_case_blame(description, "defect", FURROW_BAD_INPUT)),
                   "a.case:6: defect_points: too steep");
}

static void null_is_refused(void)
{
    const char *text = NULL;
    double value = 0;
    furrow_case *none = description;
    CHECK(furrow_case_new(NULL, &none) == FURROW_BAD_INPUT && !none);
    CHECK(furrow_case_check(NULL) == FURROW_BAD_INPUT);
    CHECK(furrow_case_set(NULL, "period", "1") == FURROW_BAD_INPUT);
    furrow_case_free(NULL);
    CHECK_CONTAINS(message_of(furrow_case_new(context, NULL)), "NULL");
    CHECK_CONTAINS(message_of(furrow_case_load(description, NULL)), "path is NULL");
    CHECK_CONTAINS(message_of(furrow_case_parse(description, "a", NULL, 1)), "bytes is NULL");
    CHECK_CONTAINS(SET_REFUSAL(NULL, "1"), "furrow_case_set: key is NULL");
    CHECK_CONTAINS(SET_REFUSAL("period", NULL), "value is NULL");
    CHECK_CONTAINS(message_of(furrow_case_set_numbers(description, "period", 1, NULL)),
                   "numbers is");
    CHECK_CONTAINS(message_of(furrow_case_set_function(description, "surface", NULL, NULL)),
                   "NULL");
    CHECK_CONTAINS(message_of(furrow_case_evaluate(description, NULL, &value)), "expression is");
    CHECK_CONTAINS(message_of(furrow_case_evaluate(description, "1", NULL)), "value is NULL");
    CHECK_CONTAINS(message_of(furrow_case_text(description, FURROW_TEXT_NOTES, NULL)), "text is");
    CHECK_CONTAINS(message_of(furrow_case_text(description, (furrow_text)7, &text)), "no text");
}

typedef struct heap {
    size_t calls, failing_call, held;
} heap;

static void *allocate(void *user, size_t bytes)
{
    heap *h = user;
    if (++h->calls == h->failing_call)
        return NULL;
    h->held += bytes;
    return malloc(bytes);
}

static void release(void *user, void *block, size_t bytes)
{
    ((heap *)user)->held -= bytes;
    free(block);
}

/* A call that runs out of memory must say so, and then work when it is made again. */
#define PERSIST(call)                                                                              \
    do {                                                                                           \
        furrow_status status = (call);                                                             \
        if (status == FURROW_NO_MEMORY && CHECK_CONTAINS(furrow_message(own), "out of memory"))    \
            status = (call);                                                                       \
        CHECK(status == FURROW_OK);                                                                \
    } while (0)

static void use_everything(furrow_context *own, char record[2000])
{
    const double points[] = {0, 1, 0.5, 1.5, 1, 0};
    const char *text = "";
    double value = 0;
    furrow_case *c = NULL;
    PERSIST(furrow_case_new(own, &c));
    PERSIST(furrow_case_load(c, case_path));
    PERSIST(furrow_case_text(c, FURROW_TEXT_FINGERPRINT, &text));
    PERSIST(furrow_case_text(c, FURROW_TEXT_NOTES, &text));
    PERSIST(furrow_case_text(c, FURROW_TEXT_RECORD, &text));
    PERSIST(furrow_case_set(c, "param a", "depth/2"));
    PERSIST(furrow_case_set(c, "surface", "a*abs(sin(pi*x))"));
    PERSIST(furrow_case_set_numbers(c, "defect_points", 6, points));
    PERSIST(furrow_case_evaluate(c, "2*a", &value));
    PERSIST(furrow_case_text(c, FURROW_TEXT_RECORD, &text));
    snprintf(record, 2000, "%s", text ? text : "");
    furrow_case_free(c);
}

static void every_allocation_may_fail(void)
{
    char expected[2000], record[2000];
    for (size_t i = 0, length = 0; i < 40; i++) /* rounded, so that the spacing is restored */
        length += (size_t)snprintf(record + length, 40, "%.2f %zu\n", (double)i * 0.0493, i % 2);
    write_scan(record);
    write_bytes(case_path, RICH, strlen(RICH));
    use_everything(context, expected);
    for (size_t n = 2;; n++) {
        heap h = {0, n, 0};
        const furrow_options options = {
            .size = sizeof options, .allocate = allocate, .release = release, .user = &h};
        furrow_context *own = NULL;
        REQUIRE(furrow_context_new(&options, &own) == FURROW_OK);
        use_everything(own, record);
        furrow_context_free(own);
        REQUIRE(h.held == 0 && !strcmp(record, expected));
        if (h.calls < n) {
            CHECK(n > 50);
            return;
        }
    }
}

static void repeated_changes_do_not_hold_more_memory(void)
{
    size_t held = 0;
    write_scan(SCAN);
    REQUIRE(parse(RICH) == FURROW_OK);
    for (int i = 0; i < 40; i++) {
        const double depth = 0.1 * (1 + i % 2);
        CHECK(furrow_case_set_numbers(description, "depth", 1, &depth) == FURROW_OK);
        CHECK(furrow_case_set(description, "angle", "100") == FURROW_BAD_INPUT);
        CHECK_CONTAINS(text_of(FURROW_TEXT_RECORD), "surface_points");
        held = i == 9 ? context->held : held;
    }
    CHECK(context->held == held);
}

int main(void)
{
    open_cases();
    RUN(a_case_can_be_built_by_calls);
    RUN(setting_a_key_removes_what_it_replaces);
    RUN(a_failed_change_leaves_the_case_as_it_was);
    RUN(curves_are_remade_only_when_they_must_be);
    RUN(files_are_read_once);
    RUN(after_any_changes_the_record_gives_the_same_bits);
    RUN(the_fingerprint_depends_only_on_keys_and_samples);
    RUN(the_solver_can_blame_a_key);
    RUN(null_is_refused);
    RUN(every_allocation_may_fail);
    RUN(repeated_changes_do_not_hold_more_memory);
    return close_cases();
}
