/* Case files: what they mean, the forms they may take, and their mistakes. */
#define _POSIX_C_SOURCE 200809L
#include "cases.h"

#include "same_problem.h"

#define TWO_PI 6.283185307179586
#define POINT WAVE "surface = 0\nincident = point\n" /* four lines */

static void lengths_become_periods(void)
{
    const fw_problem *p = problem_of(WAVE "surface = 0.2*cos(pi*x)\ndefect = 0.5\n"
                                          "defect_range = 3, 4\nboundary = neumann\n"
                                          "incident = beam\nangle = -20\nwaist = 3\nfocus = 1, -4\n"
                                          "probe = 1, 5\nprobe = min(2, 3), 6; 7, 8;\n"
                                          "far_field = -90, 0:90:4\ncheck_field = yes\n");
    REQUIRE(p);
    CHECK(p->period == 2 && p->scene.k == 2 * TWO_PI && p->scene.wall.neumann && p->check_field &&
          !p->paper);
    CHECK(p->tolerance == 1e-6 && p->incident.kind == FURROW_BEAM && p->incident.angle == -20);
    CHECK(p->incident.waist == 1.5 && p->incident.origin.x == 0.5 && p->incident.origin.z == -2);
    REQUIRE(p->probe_count == 3 && p->angle_count == 5);
    CHECK(p->probes[1].x == 1 && p->probes[2].z == 4 && p->probes_as_given[2].z == 8);
    CHECK(p->angles[0] == -90 && p->angles[1] == 0 && p->angles[2] == 30 && p->angles[4] == 90);
    CHECK_NEAR(height_at(p, 3.5), 0.5, 1e-12);
    CHECK_NEAR(height_at(p, 5), -0.2, 1e-12);
}

static void the_paper_method_and_herglotz_waves_have_their_keys(void)
{
    const fw_problem *p = problem_of("period = 2\nwavenumber = 3\nsurface_points = 0, 0; 1, 1\n"
                                     "incident = herglotz\ndensity = 5*cos(t)^2\nmethod = paper\n"
                                     "mesh_size = 0.1\nbloch_points = 20\nheight = 3\n"
                                     "preconditioner = ILU0\ntolerance = 10^-10\n");
    REQUIRE(p);
    CHECK(p->scene.k == 6 && p->paper && p->mesh_size == 0.05 && p->bloch_points == 20);
    CHECK(p->has_height && p->height == 1.5 && p->preconditioner == FURROW_ILU0);
    CHECK(p->incident.density.breaks[0] == -TWO_PI / 4);
    CHECK_NEAR(fw_curve_value(&p->incident.density, 1, NULL), 5 * cos(1.0) * cos(1.0), 1e-12);
    CHECK_NEAR(height_at(p, 1.5), 0.5, 1e-15);
}

static void parameters_and_keys_may_use_each_other(void)
{
    const fw_problem *p =
        problem_of("param Depth = period/10\nperiod = 4*w\nparam w = 0.5\n"
                   "wavelength = period/4\n"
                   "surface = depth*cos(wavenumber*x)\n" PLANE "probe = 0, wavelength\n");
    REQUIRE(p);
    CHECK(p->period == 2 && p->probes_as_given[0].z == 0.5);
    CHECK_NEAR(height_at(p, 0.25), -0.2, 1e-12);
}

static size_t widen(const char *text, size_t unit, bool big_endian, bool mark, char *out)
{
    size_t length = 0;
    for (size_t i = !mark; i <= strlen(text); i++, length += unit) {
        const unsigned code = i == 0 ? 0xfeff : (unsigned char)text[i - 1];
        for (size_t byte = 0; byte < unit; byte++)
            out[length + (big_endian ? unit - 1 - byte : byte)] = (char)(code >> 8 * byte & 0xff);
    }
    return length;
}

static void any_encoding_and_spelling_gives_the_same_case(void)
{
    const char *clean =
        "period = 2\nwavelength = 1\nsurface = -0.1*cos(pi*x)\n" PLANE "far_field = 1, 2\n";
    const char *latin =
        "# 2 \xb5m\r\nperiod\xa0= 2\r\nwavelength = 1\r\r\nsurface = -0.1*cos(pi*x)\r"
        "incident = plane\n\rangle = 10 # 10\xb0\nfar_field = 1, 2";
    const char *forms[] = {
        latin,
        "\xef\xbb\xbfPERIOD=2\n\tWaveLength\t=\t1\t\n\n Surface = - 0.1 * COS( PI*X )#\n"
        "Incident = \"Plane\"\nANGLE =10\nFar Field = 1,2\n\x1a",
        "far-field = 1 , 2\nperiod \xef\xbc\x9d \xef\xbc\x92\nwavelength = 1\n"
        "surface = \xe2\x88\x92"
        "0.1\xc3\x97"
        "cos(\xcf\x80*x)\nincident = \xe2\x80\x9cplane\xe2\x80\x9d\nangle = 10\n"};
    furrow_case *other = NULL;
    const fw_problem *expected = NULL, *p = NULL;
    REQUIRE(furrow_case_new(context, &other) == FURROW_OK);
    REQUIRE(furrow_case_parse(other, NULL, clean, strlen(clean)) == FURROW_OK);
    REQUIRE(fw_case_problem(other, &expected) == FURROW_OK);
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        CHECK((p = problem_of(forms[i])) && same_problem(p, expected));
    for (unsigned form = 0; form < 6; form++) {
        char bytes[1000];
        write_bytes(case_path, bytes, widen(latin, form < 4 ? 2 : 4, form & 1, form >= 2, bytes));
        CHECK(furrow_case_load(description, case_path) == FURROW_OK);
        CHECK((p = present_problem()) && same_problem(p, expected));
    }
    furrow_case_free(other);
    CHECK_CONTAINS(refusal("#\r\r\n#\r#\r\n\nperiod"), "a.case:5: expected");
    CHECK_CONTAINS(refusal("d\xe9p\x99 = 1"), "unknown key 'd\xc3\xa9p\xe2\x84\xa2'");
    CHECK_CONTAINS(message_of(furrow_case_parse(description, "a", "\xff\xfe\x3d\xd8\0\xde", 6)),
                   "'\xf0\x9f\x98\x80'");
    CHECK_CONTAINS(message_of(furrow_case_parse(description, "a", "PK\3\4\0\0\0\0abcdefgh", 16)),
                   "a: this is not a text file");
}

static const char *const mistakes[][2] = {
    {"perod = 1", "a.case:1: unknown key 'perod'; did you mean 'period'?"},
    {"\nlambda = 1", "a.case:2: unknown key 'lambda'; did you mean 'wavelength'?"},
    {"tol = 1e-3", "did you mean 'tolerance'?"},
    {"wave length = 1", "did you mean 'wavelength'?"},
    {"depth = 1", "declared as 'param NAME = VALUE'"},
    {"period 1", "a.case:1: expected 'key = value', not 'period 1'"},
    {"= 1", "a.case:1: expected 'key = value'"},
    {"period = # 1", "a.case:1: period: the value is missing"},
    {"period = 1,5", "a.case:1: period: takes one number, not '1,5'; write decimals with a point"},
    {"period = 600 nm", "numbers take no unit"},
    {"period = -1", "period: must be positive, not -1"},
    {"period = 0/0", "period: '0/0' is not a finite number"},
    {"period = 1e999", "not a finite number"},
    {"period = nan", "not a finite number"},
    {"period = x", "this must be a constant"},
    {FLAT "period = 2", "a.case:6: period: is given twice, here and on line 1"},
    {FLAT "wavenumber = 2", "a.case:6: wavenumber: contradicts wavelength on line 2"},
    {FLAT "surface_file = a", "contradicts surface on line 3"},
    {FLAT "defect = 1\ndefect_points = 0, 0; 1, 1", "a.case:7: defect_points: contradicts defect"},
    {FLAT "defect = 1", "a.case:6: defect: defect_range is missing"},
    {FLAT "defect_range = 0, 1", "a.case:6: defect_range: has no meaning without the key defect"},
    {FLAT "defect_range = 1, 1", "the first number must be less"},
    {FLAT "defect = 1/(x - 0.5)\ndefect_range = 0, 1", "a.case:6: defect: cannot be followed"},
    {FLAT "defect_points = 0, 0", "needs at least two points"},
    {FLAT "defect_points = 0, 0; 1 1", "a.case:6: defect_points: point 2: takes two numbers"},
    {FLAT "surface_scale = 2", "has no meaning without the key surface_file"},
    {FLAT "source = 0, 1", "a.case:6: source: has no meaning with incident = plane"},
    {FLAT "mesh_size = 1", "has no meaning with method = auto; remove it, or set method = paper"},
    {FLAT "method = paper\nmesh_size = 1", "a.case:6: method: bloch_points is missing"},
    {FLAT "bloch_points = 2.5", "must be a whole number"},
    {FLAT "method = paper\nmesh_size = 1\nbloch_points = 2\nheight = 0",
     ":9: height: must be above"},
    {FLAT "boundary = neuman", "one of: dirichlet, neumann, impedance; did you mean 'neumann'?"},
    {FLAT "boundary = TE", "did you mean 'dirichlet'?"},
    {FLAT "tolerance = 1e-11", "a.case:6: tolerance: must be from 1e-10 to 1e-2, not 1e-11"},
    {FLAT "tolerance = 0.1", "must be from 1e-10 to 1e-2"},
    {FLAT "far_field = 0, 91", "far_field: must be from -90 to 90 degrees from the normal, not 91"},
    {FLAT "far_field = 0:90", "from:to:count"},
    {FLAT "far_field = 0:90:0.5", "the count must be a whole number"},
    {FLAT "probe = 0, 1\n\nprobe = 1", "a.case:8: probe: takes two numbers"},
    {FLAT "probe = 0, 1; 2, 1\nprobe = 3, -1e-9",
     "a.case:7: probe: (3, -1e-09) is under the surface"},
    {FLAT "defect_points = 0, 1; 1, 1\nprobe = 0.5, 0.5", "which is at z = 1 there"},
    {FLAT "param a = b\nparam b = 2*a\nparam c = a", "is defined in terms of itself"},
    {FLAT "param a = sqrt(-period)", "a.case:6: a: 'sqrt(-period)' is not a finite number"},
    {FLAT "param a = 1\nparam A = 2", "given twice"},
    {FLAT "param angle = 1", "'angle' is already a key"},
    {FLAT "param x = 1", "choose another name"},
    {FLAT "param 2a = 1", "'2a' is not a name"},
    {FLAT "param a = 2\ntolerance = a", "a.case:7: tolerance: must be from"},
    {"period = 1\nwavelength = 1/wavenumber\nsurface = 0\n" PLANE, ":2: wavelength: is defined in"},
    {"", "a.case: period: is missing"},
    {"period = 1", "give wavenumber or wavelength"},
    {WAVE, "give surface, surface_points or surface_file"},
    {WAVE "surface = 0", "incident: is missing; give one of: plane, point, beam, herglotz"},
    {WAVE "surface = sin(x)\n" PLANE, "a.case:3: surface: is not periodic with period 2"},
    {"angle = 90", "angle: must be strictly between -90 and 90"},
    {POINT, "a.case:4: incident: source is missing"},
    {POINT "angle = 0", "a.case:5: angle: has no meaning with incident = point"},
    {POINT "source = 1, -1", "a.case:5: source: (1, -1) is under the surface"},
    {POINT "source = 1, 0", "(1, 0) is on the surface"},
    {POINT "source = 0.3, 1\nprobe = 0.1*3, 1", "a.case:6: probe: (0.3, 1) is on the source"},
    {WAVE "surface = 0\nincident = herglotz\ndensity = 0", "is zero everywhere"},
    {WAVE "surface = 0\nincident = herglotz\ndensity = x", "the variable here is t"}};

static void mistakes_name_line_key_and_cause(void)
{
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++)
        CHECK_CONTAINS(refusal(mistakes[i][0]), mistakes[i][1]);
    CHECK_CONTAINS(message_of(furrow_case_load(description, "no/such.case")),
                   "cannot read no/such.case: there is no such file");
    CHECK_CONTAINS(message_of(furrow_case_load(description, folder)), "folder");
}

static void probes_may_touch_the_surface_and_sources_lie_in_a_pit(void)
{
    CHECK(problem_of(WAVE "surface = sin(pi*x)\n" PLANE "probe = 100.3, sin(pi*100.3)"));
    CHECK(problem_of(POINT "defect_points = 0, -1; 1, -1\nsource = 0.5, -0.5\nprobe = 1, -0.5"));
}

static void scenes_have_limits(void)
{
    const char *table[][3] = {
        {"period = 2000\nwavelength = 1\nsurface = 0\n" PLANE,
         "period = 2001\nwavelength = 1\nsurface = 0\n" PLANE, "2001 wavelengths per period"},
        {"period = 1\nwavelength = 1e4\nsurface = 0\n" PLANE,
         "period = 1\nwavelength = 2e4\nsurface = 0\n" PLANE, "5e-05 wavelengths per period"},
        {FLAT "defect_points = 0, 1; 800, 1", FLAT "defect_points = 0, 1; 802, 1",
         "401 periods wide"},
        {FLAT "defect = 1\ndefect_range = 0, 1e-7", FLAT "defect = 1\ndefect_range = 0, 1e-9",
         "at least 1e-08 periods wide"},
        {FLAT "defect = 1\ndefect_range = 1e5, 1e5 + 1", FLAT "defect = 1\ndefect_range = 0, 1e300",
         "periods from the origin"},
        {FLAT "defect_points = 0, 300; 1, 0", FLAT "defect_points = 0, 301; 1, 0",
         "301 wavelengths"},
        {WAVE "surface = 1e5\n" PLANE, WAVE "surface = 1e6\n" PLANE, "periods from z = 0"},
        {WAVE "surface = 100*sin(pi*x)\n" PLANE, WAVE "surface = 201*sin(pi*x)\n" PLANE,
         "201 periods"},
        {FLAT "probe = -2e5, 2e5", FLAT "probe = 3e5, 1", "150000 periods from the origin"},
        {"period = 1\nwavelength = 0.01\nsurface = 0\n" PLANE "probe = 1e4, 1",
         "period = 1\nwavelength = 0.01\nsurface = 0\n" PLANE "probe = 2e4, 1",
         "2e+06 wavelengths"},
        {POINT "source = 1e5, 1e4", POINT "source = 0, 2e4", "20000 wavelengths from the surface"},
        {POINT "defect_points = 0, 1; 1, 1\nsource = 1e4, 1",
         POINT "defect_points = 0, 1; 1, 1\nsource = -2e4, 1", "from the defect"},
        {WAVE "surface = 0\nincident = beam\nangle = 0\nfocus = 0, 0\nwaist = 2e4",
         WAVE "surface = 0\nincident = beam\nangle = 0\nfocus = 0, 0\nwaist = 3e4",
         "15000 periods"},
        {FLAT "far_field = 0:1:100000", FLAT "far_field = 0:1:1e18", "limit of 100000"}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        CHECK(problem_of(table[i][0]));
        CHECK_CONTAINS(refusal(table[i][1]), table[i][2]);
    }
}

static void check_repeated(const char *head, size_t count, const char *middle, const char *message)
{
    char *text = repeated(head, count, middle, "");
    CHECK_CONTAINS(refusal(text), message);
    free(text);
}

static void lists_and_files_have_limits(void)
{
    check_repeated(FLAT, 100001, "probe=0,1\n", "more probes than the limit of 100000");
    check_repeated(FLAT "far_field = ", 100001, "0,", "more angles than the limit of 100000");
    check_repeated(FLAT "defect_points = ", 1000001, "0,0;", "the limit is 1000000");
    check_repeated("period = ", 1000, "(", "nested too deeply");
    char *large = calloc(64000001, 1);
    CHECK(large &&
          strstr(message_of(furrow_case_parse(description, "a", large, 64000001)), "64 MB"));
    free(large);
    char text[5000];
    for (size_t i = 0, length = 0; i < 251; i++)
        length += (size_t)snprintf(text + length, sizeof text - length, "param p%zu = 1\n", i);
    CHECK_CONTAINS(refusal(text), "a.case:251: param: the limit is 250");
}

int main(void)
{
    open_cases();
    RUN(lengths_become_periods);
    RUN(the_paper_method_and_herglotz_waves_have_their_keys);
    RUN(parameters_and_keys_may_use_each_other);
    RUN(any_encoding_and_spelling_gives_the_same_case);
    RUN(mistakes_name_line_key_and_cause);
    RUN(probes_may_touch_the_surface_and_sources_lie_in_a_pit);
    RUN(scenes_have_limits);
    RUN(lists_and_files_have_limits);
    return close_cases();
}
