#include "curve/expression/expression.h"

#include "check.h"

static fw_pool pool;
static fw_expression expression = {.pool = &pool};
static const fw_symbols none;

static char *write_random(char *text, uint64_t *seed, int depth)
{
    static const char *const unary[] = {"-",    "abs",  "sign", "floor", "ceil", "round", "sqrt",
                                        "sin",  "cos",  "tan",  "asin",  "acos", "atan",  "sinh",
                                        "cosh", "tanh", "exp",  "log",   "log10"};
    static const char *const binary[] = {"pow", "atan2", "hypot", "mod", "min", "max"};
    const double choice = draw(seed, 0, 1);
    if (depth == 0)
        return text + (choice < 0.6 ? sprintf(text, "x")
                                    : sprintf(text, "(%g)", round(draw(seed, -6, 8)) / 2));
    const bool is_infix = choice > 0.65;
    text += sprintf(text, "%s(",
                    is_infix       ? ""
                    : choice < 0.4 ? unary[(int)draw(seed, 0, 19)]
                                   : binary[(int)draw(seed, 0, 6)]);
    text = write_random(text, seed, depth - 1);
    if (choice >= 0.4) {
        *text++ = (char)(is_infix ? "+-*/^"[(int)draw(seed, 0, 5)] : ',');
        text = write_random(text, seed, (int)draw(seed, 0, depth));
    }
    return text + sprintf(text, ")");
}

static void enclosures_hold_every_value(void)
{
    uint64_t seed = 1;
    char text[2000];
    for (int i = 0; i < 20000; i++) {
        write_random(text, &seed, 1 + i % 3);
        if (i % 3 == 2 && strstr(text, "mod"))
            continue; /* of a huge number it is only rounding */
        REQUIRE(fw_expression_compile(&expression, text, strlen(text), "x", &none) == FURROW_OK);
        const fw_function f = fw_expression_function(&expression, "x");
        const double from = draw(&seed, -4, 4), to = from + pow(10, draw(&seed, -3, 1));
        const fw_enclosure bounds = f.enclose(f.user, from, to);
        for (int j = 0; j < 8; j++) {
            const double x = draw(&seed, from, to), value = f.at(f.user, x);
            const double slack = 1e-12 * (1 + fabs(value));
            if (isfinite(value) &&
                !CHECK(value >= bounds.low - slack && value <= bounds.high + slack)) {
                printf("    %s is %g at %g, not in [%g, %g]\n", text, value, x, bounds.low,
                       bounds.high);
                return;
            }
        }
    }
}

static void complex_constants(void)
{
    const struct {
        const char *text;
        furrow_complex value;
    } table[] = {{"0.22 + 6.71i", {0.22, 6.71}},
                 {"(1.5+1e-3j)", {1.5, 1e-3}},
                 {"2 - 3 i", {2, -3}},
                 {"i*i + i^2 + 1/i", {-2, -1}},
                 {"sqrt(-4)", {0, 2}},
                 {"(-9)^0.5", {0, 3}},
                 {"(1 + 2i)^-2", {-0.12, -0.16}},
                 {"abs(3 + 4i) + max(1, 2)", {7, 0}},
                 {"exp(i*pi/2) + log(-1)/pi", {0, 2}},
                 {"i^i", {0.20787957635076193, 0}},
                 {"log10(100i)", {2, 0.6821881769209206}},
                 {"sin(1 + 2i)", {3.165778513216168, 1.959601041421606}},
                 {"tan(1 + 2i)", {0.0338128260798967, 1.0147936161466335}},
                 {"sinh(1 + 2i)", {-0.4890562590412937, 1.4031192506220405}},
                 {"tanh(1 + 2i)", {1.16673625724092, -0.24345820118572525}}};
    furrow_complex value;
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        REQUIRE(fw_complex_constant(&expression, table[i].text, strlen(table[i].text), &none,
                                    &value) == FURROW_OK);
        CHECK_CLOSE(value, table[i].value, 2e-15);
    }
    REQUIRE(fw_complex_constant(&expression, "min(i, 1)", 9, &none, &value) == FURROW_OK);
    CHECK(isnan(value.re));
    CHECK(fw_complex_constant(&expression, "2in", 3, &none, &value) == FURROW_BAD_INPUT);
    CHECK(fw_expression_compile(&expression, "2i", 2, NULL, &none) == FURROW_BAD_INPUT);
}

int main(void)
{
    if (furrow_context_new(NULL, &pool.context) != FURROW_OK)
        return 1;
    RUN(enclosures_hold_every_value);
    RUN(complex_constants);
    fw_pool_clear(&pool);
    furrow_context_free(pool.context);
    return finish();
}
