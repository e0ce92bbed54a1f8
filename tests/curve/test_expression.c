#include "curve/expression/expression.h"

#include "check.h"

static furrow_context *context;

static fw_status evaluate(const char *text, double x, double *value)
{
    static const fw_symbols symbols = {3, {"depth", "w2", "round"}, {0.25, 3, 1.2}};
    fw_pool pool = {context, NULL};
    fw_expression expression = {.pool = &pool};
    const fw_status status = fw_expression_compile(&expression, text, strlen(text), "x", &symbols);
    *value = status == FURROW_OK ? fw_expression_value(&expression, x) : -1234;
    return fw_pool_end(&pool, status);
}

static double at(const char *text, double x)
{
    double value = 0;
    evaluate(text, x, &value);
    return value;
}

static const char *refusal(const char *text)
{
    double value = 0;
    return evaluate(text, 0, &value) == FURROW_BAD_INPUT ? furrow_message(context) : "(accepted)";
}

static void precedence_is_the_usual(void)
{
    CHECK(at("-x^2", 3) == -9);
    CHECK(at("2^3^2", 0) == 512);
    CHECK(at("2**-x*4", 1) == 2);
    CHECK(at("2^-x^2", 2) == 0.0625);
    CHECK(at("1 - x - 3", 2) == -4);
    CHECK(at("12/x/2", 3) == 2);
    CHECK(at("1 + 2*x^3", -2) == -15);
    CHECK(at("(1 + 2)*-x", 2) == -6);
    CHECK(at("+-+-x", 2) == 2);
    CHECK(at("(-x)^5", 2) == -32);
    CHECK(at(" .5E+1 + 2. \t", 0) == 7);
    CHECK(at("round (round) - round", 0) == 1 - 1.2);
    CHECK(at("DEPTH * W2 * X", 4) == 3);
}

static void functions_have_their_values(void)
{
    const double x = 0.7;
    const struct {
        const char *text;
        double value;
    } table[] = {{"sin(x)", sin(x)},
                 {"cos(x)", cos(x)},
                 {"tan(x)", tan(x)},
                 {"asin(x)", asin(x)},
                 {"acos(x)", acos(x)},
                 {"atan(x)", atan(x)},
                 {"sinh(x)", sinh(x)},
                 {"cosh(x)", cosh(x)},
                 {"tanh(x)", tanh(x)},
                 {"exp(x)", exp(x)},
                 {"log(x)", log(x)},
                 {"ln(x)", log(x)},
                 {"log10(x)", log10(x)},
                 {"sqrt (x)", sqrt(x)},
                 {"abs(-x)", x},
                 {"floor(-x)", -1},
                 {"ceil(x)", 1},
                 {"round(x)", 1},
                 {"sign(-x)", -1},
                 {"sign(0)", 0},
                 {"mod(-x, 1)", 1 - x},
                 {"min(1, x, 2)", x},
                 {"max(x, -1, 0, 2)", 2},
                 {"pow(x, 1.5)", pow(x, 1.5)},
                 {"Pi", acos(-1.0)},
                 {"hypot(x, 2)", hypot(x, 2)},
                 {"atan2(x, -1)", atan2(x, -1)}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        CHECK_NEAR(at(table[i].text, x), table[i].value, 1e-15);
}

static void nan_is_never_hidden(void)
{
    const char *texts[] = {"min(sqrt(x), 1)", "min(1, sqrt(x))", "max(sqrt(x), 1)",
                           "max(1, sqrt(x))", "sign(sqrt(x))",   "sqrt(x)^0"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        CHECK(isnan(at(texts[i], -1)));
}

static void mistakes_are_named(void)
{
    CHECK_CONTAINS(refusal(" "), "a number is missing");
    CHECK_CONTAINS(refusal("2x"), "'*' is missing (numbers take no unit) before 'x'");
    CHECK_CONTAINS(refusal("1 2"), "an operator or a comma is missing before '2'");
    CHECK_CONTAINS(refusal("1 +"), "missing at the end of '1 +'");
    CHECK_CONTAINS(refusal("sin(x"), "a ')' is missing");
    CHECK_CONTAINS(refusal("x)"), "a '(' is missing before ')'");
    CHECK_CONTAINS(refusal("()"), "a number, a name or '(' is missing");
    CHECK_CONTAINS(refusal("0,5*x"), "decimals take a point");
    CHECK_CONTAINS(refusal("sin x"), "a function's '(' is missing");
    CHECK_CONTAINS(refusal("sin(x, 1)"), "sin takes one argument");
    CHECK_CONTAINS(refusal("mod(x)"), "mod takes two arguments");
    CHECK_CONTAINS(refusal("mod(x, 1, 2)"), "mod takes two arguments");
    CHECK_CONTAINS(refusal("max(x)"), "max takes two or more");
    CHECK_CONTAINS(refusal("sqr(x)"), "unknown function 'sqr'; did you mean 'sqrt'?");
    CHECK_CONTAINS(refusal("besselj(x)"), "unknown function 'besselj'");
    CHECK_CONTAINS(refusal("detph"), "did you mean 'depth'?");
    CHECK_CONTAINS(refusal("y"), "the variable here is x");
    CHECK_CONTAINS(refusal("NaN"), "not a finite number");
}

/* x^x^...^x keeps the most values waiting. */
static void depth_and_length_are_limited(void)
{
    static char text[FW_EXPRESSION_LENGTH + 3];
    for (size_t i = 0; i < 2 * FW_EXPRESSION_DEPTH + 1; i++)
        text[i] = i % 2 ? '^' : 'x';
    CHECK(at(text, 1) == 1);
    memcpy(text + strlen(text), "^x", 3);
    CHECK_CONTAINS(refusal(text), "depth is 250");
    for (size_t i = 0; i < FW_EXPRESSION_LENGTH - 1; i++)
        text[i] = i % 2 ? '+' : 'x';
    CHECK(2 * at(text, 1) == FW_EXPRESSION_LENGTH);
    memcpy(text + strlen(text), "+x", 3);
    CHECK_CONTAINS(refusal(text), "the limit is 100000");
}

int main(void)
{
    if (furrow_context_new(NULL, &context) != FURROW_OK)
        return 1;
    RUN(precedence_is_the_usual);
    RUN(functions_have_their_values);
    RUN(nan_is_never_hidden);
    RUN(mistakes_are_named);
    RUN(depth_and_length_are_limited);
    furrow_context_free(context);
    return finish();
}
