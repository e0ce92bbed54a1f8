/* Material files. The figures are made up, but for those of fused silica. */
#include "files.h"

#include "data/material.h"

#define ROWS "0.4 1.5 0.25\n0.5 2 0.5\n0.8 3.5 0.125\n"
#define NM_ROWS "400 1.5 0.25\n500 2 0.5\n800 3.5 0.125\n"
#define NM_CSV "400,1.5,0.25\n500,2,0.5\n800,3.5,0.125\n"
#define SQUARES "400,2.1875,0.75\n500,3.75,2\n800,12.234375,0.875\n"
#define TABLE(type) "  - type: tabulated " type "\n    data: |\n"
#define INDENTED "        0.4 1.5 0.25\n        0.5 2 0.5\n        0.8 3.5 0.125\n"
#define YAML "DATA:\n" TABLE("nk") INDENTED
#define FORMULA(number, coefficients)                                                              \
    "DATA:\n  - type: formula " number                                                             \
    "\n    wavelength_range: 0.3 2\n    coefficients: " coefficients "\n"

static const fw_material_file *file;

static fw_status read_as(const char *text, const char *unit)
{
    return fw_read_material(&pool, fw_span_of(text), "m.txt", fw_span_of(unit), &file);
}

static fw_file_index at(double micrometres)
{
    fw_file_index index = {{NAN, NAN}, {NAN, NAN}, false};
    succeeds(fw_material_index(context, file, micrometres * 1e-6, &index));
    return index;
}

static const char *refusal_at(double micrometres)
{
    fw_file_index index;
    return message_of(fw_material_index(context, file, micrometres * 1e-6, &index));
}

static bool is_the_clean_table(void)
{
    return distance(at(0.4).value, fw_c(1.5, 0.25)) < 1e-9 &&
           distance(at(0.45).value, fw_c(1.75, 0.375)) < 1e-9 &&
           distance(at(0.7).value, fw_c(3, 0.25)) < 1e-9 &&
           distance(at(0.8).value, fw_c(3.5, 0.125)) < 1e-9 &&
           strstr(refusal_at(0.399), "outside") && strstr(refusal_at(0.801), "outside");
}

static void every_form_gives_the_clean_table(void)
{
    const char *forms[] = {
        YAML,
        "# a comment\nREFERENCES: |\n    DATA:\n    - 1 2\n" YAML
        "PROPERTIES:\n    thermal_dispersion:\n      - type: formula A\n        coefficients: 1 "
        "2\n",
        "DATA:\n" TABLE("k") "      0.4 0.25\n      0.5 0.5\n      0.8 0.125\n      0.9 0\n" TABLE(
            "n") "      0.3 1\n      0.8 3.5\n",
        "DATA:\n" TABLE(
            "nk") "\t0.5\t2\t0.5 # a remark\n\n\t0.8 3.5 1.25E-1\n\t0.4 1.5 0.25\n\t0.5 2 0.5\n",
        "---\nDATA:\n- data: '0.4 1.5 0.25\n\n    0.5 2 0.5\n\n    0.8 3.5 0.125\n\n    '\n  type: "
        "\"tabulated nk\"\nSPECS:\n- 1\n",
        "wl,n\n0.4,1.5\n0.8,3.5\n\nwl,k\n0.4,0.25\n0.5,0.5\n0.8,0.125\n",
        "wl;n\n0,4;1,5\n0,8;3,5\n;\nwl;k\n0,4;0,25\n0,5;0,5\n0,8;0,125\n",
        "# wl n\n0.4 1.5\n0.8 3.5\n# wl k\n0.4 0.25\n# measured again\n0.5 0.5\n0.8 0.125\n",
        "Wavelength(nm) n k\n" NM_ROWS,
        "A film of 120 um on glass, 3 May\nWavelength (nm) n k\n" NM_ROWS "3 rows\n",
        "Wavelength (nm),e1,e2\n" SQUARES,
        "\"Wavelength, nm\",\"Re(eps)\",\"Im(eps)\"\n" SQUARES,
        "\xce\xbb [nm],\xce\xb5\xe2\x82\x81,\xce\xb5\xe2\x82\x82\n" SQUARES,
        "lambda/nm,eps',eps''\n" SQUARES,
        "wavelength_nm,Real permittivity,Imaginary permittivity\n" SQUARES,
        "My film\nnm\ne1e2\n" SQUARES,
        "My film\nANGSTROMS\nNK\n4000 1.5 0.25\n5000 2 0.5\n8000 3.5 0.125\n",
        "Opt. Const. of my film vs. nm\nWavelength\tn, film\tk, film\n" NM_ROWS,
        "Wavelength (\xb5m)  Refractive index  Extinction coefficient\n" ROWS,
        "Wavelength,n,k\nnm,-,-\n" NM_CSV,
        "% wavelength in nm, Re(n), Im(n)\n3\n" NM_CSV,
        "nm\n" NM_ROWS,
        "k;n;Wavelength (m)\n0,25;1,5;4E-7\n0,5;2;5E-7\n0,125;3,5;8E-7\n",
        ",wl (nm),n,k\n0,400,1.5,0.25\n1,500,2,0.5\n2,800,3.5,0.125\n",
        "Wavelength (nm) alpha (1/cm) n k\n400 9 1.5 0.25\n500 9 2 0.5\n800 9 3.5 0.125\n",
        "E "
        "(eV)\tn\tk\n1.549802480415\t3.5\t0.125\n2.479683968664\t2\t0.5\n3.09960496083\t1.5\t0."
        "25\n",
        "Wavenumber (cm-1),n,k\n12500,3.5,0.125\n20000,2,0.5\n25000,1.5,0.25\n",
        "f [THz] n k\n374.7405725 3.5 0.125\n599.584916 2 0.5\n749.481145 1.5 0.25\n",
        " Si3N4 Density=3.44\n Energy(eV), Delta, Beta\n  1.549802480415  -2.5  0.125\n  "
        "2.479683968664  -1.  0.5\n  3.09960496083  -0.5  0.25\n",
        " Au Density=19.32\n Wavelength (nm), Delta, Beta\n 400. -0.5 0.25\n 500. -1 0.5\n 800. "
        "-2.5 0.125\n"};
    for (size_t i = 0; i < COUNT(forms); i++)
        if (!CHECK(succeeds(read_as(forms[i], "")) && is_the_clean_table() &&
                   !fw_material_warnings(file)[0]))
            printf("    in form %zu\n", i);
    for (size_t i = 0; i < 10; i++)
        CHECK(
            succeeds(fw_read_material(&pool, in_utf16(forms[i]), "m.txt", fw_span_of(""), &file)) &&
            is_the_clean_table());
}

static void a_unit_can_be_stated(void)
{
    CHECK(succeeds(read_as(NM_ROWS, "nm")) && is_the_clean_table());
    CHECK_CONTAINS(fw_material_note(file),
                   "m.txt: n and k against nm; n and k in 3 rows from 0.4 to 0.8 um");
    CHECK(succeeds(read_as("wl n k\n" ROWS, "\xc2\xb5m")) && is_the_clean_table());
    CHECK(succeeds(read_as("12500 3.5 0.125\n20000 2 0.5\n25000 1.5 0.25\n", "1/cm")) &&
          is_the_clean_table());
    CHECK(succeeds(read_as("wl,n\n400,1\n600,2\n", "nm")) && at(0.5).value.im == 0);
    CHECK_CONTAINS(fw_material_note(file), "no k, which is taken as 0");
    REQUIRE(succeeds(read_as("1 2\n2 4\n", "eV")));
    CHECK_NEAR(at(1.239841984332).value.re, 2, 1e-12);
    CHECK_CONTAINS(message_of(read_as(NM_ROWS, "")), "m.txt:1: the header gives no unit");
    CHECK_CONTAINS(message_of(read_as("A film of 100 nm\nwl n k\n" ROWS, "")), "file(NAME, nm)");
    CHECK_CONTAINS(message_of(read_as(NM_ROWS, "furlong")), "'furlong' is no unit");
    CHECK_CONTAINS(message_of(read_as("um n k\n" ROWS, "nm")), "as nm, but the header says um");
    CHECK_CONTAINS(message_of(read_as("Energy n k\n" ROWS, "nm")),
                   "nm is no unit for the column 'Energy'");
    CHECK_CONTAINS(message_of(read_as(YAML, "nm")), "is in um");
}

static double by_hand(size_t formula, double l)
{
    const double s = l * l, lorentz = 0.2 + 0.1 * s / (s - 0.03) - 0.004 * s;
    const double n[9] = {sqrt(1.5 + 0.7 * s / (s - 0.01) + 0.9 * s / (s - 81)),
                         sqrt(1.5 + 0.7 * s / (s - 0.01) + 0.9 * s / (s - 81)),
                         sqrt(2.2 - 0.01 * s + 0.02 / s + 0.001 * pow(l, -3.5)),
                         sqrt(2 + 0.3 * l / (s - 0.04) + 0.5 * s / (s - 27) - 0.01 * s + 0.002 / s),
                         1.5 + 0.004 / s - 0.003 * s,
                         1.0001 + 0.05 / (238 - 1 / s) + 0.002 / (57 - 1 / s),
                         3.4 + 0.1 / (s - 0.028) + 0.01 / pow(s - 0.028, 2) - 0.002 * s +
                             1e-4 * s * s - 1e-5 * s * s * s,
                         sqrt((1 + 2 * lorentz) / (1 - lorentz)),
                         sqrt(2.5 + 0.02 / (s - 0.03) + 0.03 * (l - 1) / (pow(l - 1, 2) + 0.8))};
    return n[formula];
}

static void the_nine_formulas_and_their_slopes(void)
{
    const char *files[9] = {FORMULA("1", "0.5 0.7 0.1 0.9 9"),
                            FORMULA("2", "[0.5,0.7, 0.01,\n      0.9, 81]"),
                            FORMULA("3", "2.2 -0.01 2 0.02 -2 0.001 -3.5"),
                            FORMULA("4", "2 0.3 1 0.2 2 0.5 2 3 3 -0.01 2 0 0 0 0 0.002 -2"),
                            FORMULA("5", "1.5 0.004 -2\n        -0.003 2"),
                            FORMULA("6", "1e-4 0.05 238 0.002 57"),
                            FORMULA("7", "3.4 0.1 0.01 -0.002 1e-4 -1e-5"),
                            FORMULA("8", "0.2 0.1 0.03 -0.004"),
                            FORMULA("9", "2.5 0.02 0.03 0.03 1 0.8")};
    const double wavelengths[] = {0.3, 0.55, 1, 2}, h = 1e-6;
    for (size_t i = 0; i < 9; i++) {
        REQUIRE(succeeds(read_as(files[i], "")));
        for (size_t j = 0; j < COUNT(wavelengths); j++) {
            const double l = wavelengths[j];
            CHECK_CLOSE(at(l).value, fw_c(by_hand(i, l), 0), 1e-14);
            CHECK_NEAR(at(l).slope.re * 1e-6, (by_hand(i, l + h) - by_hand(i, l - h)) / (2 * h),
                       1e-7);
            CHECK(!at(l).kink);
        }
        CHECK_CONTAINS(refusal_at(2.001),
                       "2.001 um is outside the file's range: it gives n from 0.3 to 2 um");
    }
    REQUIRE(succeeds(read_as(FORMULA("4", "2 0.25"), ""))); /* the absent terms are 0/0 at 1 um */
    CHECK_CONTAINS(refusal_at(1), "not a real number");
    REQUIRE(succeeds(read_as(FORMULA("4", "2 0.125 0 0.5 1"), "")));
    CHECK_NEAR(at(1).value.re, 1.5, 1e-15);
    /* Malitson's fused silica, whose index at the helium d line is 1.45846 */
    REQUIRE(succeeds(
        read_as(FORMULA("1", "0 0.6961663 0.0684043 0.4079426 0.1162414 0.8974794 9.896161"), "")));
    CHECK_NEAR(at(0.5875618).value.re, 1.45846, 1e-5);
}

static void tables_have_kinks_steps_and_ends(void)
{
    REQUIRE(succeeds(read_as(YAML, "")));
    CHECK(at(0.5).kink && !at(0.45).kink && !at(0.4).kink);
    CHECK_CLOSE(at(0.45).slope, fw_c(5e6, 2.5e6), 1e-6);
    CHECK_CLOSE(at(0.5).slope, fw_c(5e6, 0.625e6), 1e-6);
    REQUIRE(succeeds(read_as("um n k\n3 4 0\n2 4 -1e-3\n2 2 -1e-3\n1 2 0\n", "")));
    CHECK(at(1.9).value.re == 2 && at(2).value.re == 3 && at(2.1).value.re == 4 &&
          at(2).value.im == -1e-3);
    REQUIRE(succeeds(read_as("DATA:\n" TABLE("n") "      0.5893 1.33\n", "")));
    CHECK(at(0.5893).value.re == 1.33 && at(0.5893).kink);
    CHECK_CONTAINS(refusal_at(0.59), "from 0.5893 to 0.5893");
    CHECK_CONTAINS(refusal_at(NAN), "outside");
    REQUIRE(succeeds(read_as(FORMULA("5", "1.5") TABLE("k") "      0.4 0\n      0.6 1e-3\n", "")));
    CHECK_CLOSE(at(0.5).value, fw_c(1.5, 5e-4), 1e-15);
    CHECK_CONTAINS(refusal_at(1), "it gives k from 0.4 to 0.6 um");
}

static void doubts_are_warned_of(void)
{
    const char *table[][2] = {
        {"My film\nnm\n" NM_ROWS, "taken as the wavelength, n and k"},
        {"nm,n,k\n300,NaN,0\n" NM_CSV, "m.txt:2: '300,NaN,0' is not a row of numbers"},
        {"nm,n,k\n" NM_CSV "1 200,1,0\n", "m.txt:5: '1 200,1,0' is not a row of numbers"},
        {"nm,n,alpha\n" NM_CSV, "no column of 'nm,n,alpha' is headed k"},
        {"nm n\n400 1\n500 2\n400 0\n600 0\n", "not in order"}};
    for (size_t i = 0; i < COUNT(table); i++) {
        REQUIRE(succeeds(read_as(table[i][0], "")));
        CHECK_CONTAINS(fw_material_warnings(file), table[i][1]);
    }
}

static void what_is_ambiguous_or_damaged_is_named(void)
{
    const char *table[][2] = {
        {"", "found no optical constants"},
        {"<!DOCTYPE html>\n<html>\n1 2\n", "web page"},
        {"DATA:\n" TABLE("k") "      1 2\n", "no refractive index n, only k"},
        {"DATA:\n" TABLE("n2") "      1 2e-20\n", "no refractive index n"},
        {"DATA:\n" TABLE("nk") "      1 2\n",
         "m.txt:4: '1 2' is not a positive wavelength and two"},
        {"DATA:\n" TABLE("n") "      1 2 3\n", "m.txt:4: there are more than the 2 numbers"},
        {"DATA:\n" TABLE("n") "      1 two\n", "m.txt:4: 'two' is not a number"},
        {"DATA:\n" TABLE("n"), "no rows"},
        {YAML TABLE("n") "      1 2\n", "m.txt:7: this entry gives n a second time"},
        {"DATA:\n  - data: 1 2\n", "has no 'type'"},
        {FORMULA("10", "1"), "m.txt:2: the type 'formula 10'"},
        {FORMULA("5", "1,5 0,004 -2"), "YAML needs a decimal point"},
        {FORMULA("8", "1 2 3 4 5"), "more than the 4 numbers"},
        {FORMULA("1", ""), "no 'coefficients'"},
        {"DATA:\n  - type: formula 1\n    coefficients: 1\n", "wavelength_range"},
        {"nm Psi Delta\n" NM_ROWS, "m.txt:1: 'nm Psi Delta' does not say which"},
        {"Wavelength (nm),R,T\n" NM_CSV, "does not say which of the 3 columns"},
        {"Permittivity of my film\nnm\n" NM_ROWS, "does not say which"},
        {"nm,n,k,n,k\n400,1,0,2,0\n", "does not say which of the 5 columns"},
        {"nm,n,k\n400,1,5,0,25\n", "if commas mark decimals too"},
        {"wl,n\n400,1,5\n", "does not say which"},
        {"wl,k\n0.4,1\n", "only k"},
        {"nm n k\n400 1 0\n500 NaN 0\n600 1 0\n", "m.txt:3: '500 NaN 0' is not a row"},
        {"nm n k\n400 1 0\n500 1\n", "m.txt:3: '500 1' does not have its numbers"},
        {"nm n k\n" NM_ROWS "nm n k\n" NM_ROWS, "m.txt:5: a second table gives n again"},
        {"nm;n\n900;1,5\n1.000;1,6\n", "none for thousands"},
        {"eV n k\n0 1 0\n", "must be positive"}};
    for (size_t i = 0; i < COUNT(table); i++)
        CHECK_CONTAINS(message_of(read_as(table[i][0], "")), table[i][1]);
}

static uint64_t hash_of(const char *text, const char *unit)
{
    return succeeds(read_as(text, unit)) ? fw_hash_material(1, file) : 0;
}

static void only_the_numbers_are_hashed(void)
{
    CHECK(hash_of(YAML, "") != 0 && hash_of(YAML, "") == hash_of("# again\num n k\n" ROWS, ""));
    CHECK(hash_of(ROWS, "um") != hash_of(ROWS, "nm"));
    CHECK(hash_of("um n k\n" ROWS, "") != hash_of("um k n\n" ROWS, ""));
    CHECK(hash_of(FORMULA("1", "1 2 3"), "") != hash_of(FORMULA("2", "1 2 3"), ""));
    CHECK(hash_of(FORMULA("1", "1 2 3"), "") != hash_of(FORMULA("1", "1 2 4"), ""));
}

int main(void)
{
    open_files();
    RUN(every_form_gives_the_clean_table);
    RUN(a_unit_can_be_stated);
    RUN(the_nine_formulas_and_their_slopes);
    RUN(tables_have_kinks_steps_and_ends);
    RUN(doubts_are_warned_of);
    RUN(what_is_ambiguous_or_damaged_is_named);
    RUN(only_the_numbers_are_hashed);
    return close_files();
}
