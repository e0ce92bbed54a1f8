/* Dijkstra's shunting yard, with constants folded as the code is written. */
#include "base/elementary.h"
#include "base/format.h"
#include "base/spelling.h"
#include "curve/expression/operation.h"

static const struct {
    char name[8];
    operation what;
} functions[] = {
    {"abs", ABS},   {"sign", SIGN},   {"floor", FLOOR}, {"ceil", CEIL},   {"round", ROUND},
    {"sqrt", SQRT}, {"sin", SIN},     {"cos", COS},     {"tan", TAN},     {"asin", ASIN},
    {"acos", ACOS}, {"atan", ATAN},   {"sinh", SINH},   {"cosh", COSH},   {"tanh", TANH},
    {"exp", EXP},   {"log", LOG},     {"ln", LOG},      {"log10", LOG10}, {"pow", POW},
    {"mod", MOD},   {"atan2", ATAN2}, {"hypot", HYPOT}, {"min", MIN},     {"max", MAX}};

#define FUNCTION_COUNT (sizeof functions / sizeof *functions)

static size_t find_function(const char *text, size_t length)
{
    for (size_t i = 0; i < FUNCTION_COUNT; i++)
        if (fw_spells(text, length, functions[i].name))
            return i;
    return FW_NONE;
}

/* An operator, a bracket, or the bracket of a function and whether a comma was seen in it. */
typedef struct waiting {
    unsigned char what, function, has_comma;
} waiting;

typedef enum dialect {
    REAL,
    COMPLEX,
    FACE
} dialect;

typedef struct parser {
    fw_expression *expression;
    const char *start, *at, *end;
    const char *variable;
    const fw_symbols *symbols;
    dialect dialect;
    bool wants_operand;
    size_t depth;
    waiting stack[FW_EXPRESSION_DEPTH];
} parser;

static fw_context *context_of(const parser *p)
{
    return p->expression->pool->context;
}

static fw_status mistake(const parser *p, const char *cause)
{
    const bool ended = p->at == p->end;
    const char *shown = ended ? p->start : p->at;
    const size_t length = (size_t)(p->end - shown);
    const int quoted = fw_quoted_length(shown, length);
    return fw_fail(context_of(p), FURROW_BAD_INPUT, "%s %s '%.*s%s'", cause,
                   ended ? "at the end of" : "before", quoted, shown,
                   (size_t)quoted < length ? "..." : "");
}

static size_t cost_of(operation what, const struct fw_instruction *operand)
{
    if (what == POW || what == POWER)
        return operand->what == NUMBER && fw_is_small_power(operand->number) ? 2 : 64;
    if (what == SIN || what == COS || what == EXP)
        return 12;
    return what >= SIN && what <= HYPOT ? 32 : 1;
}

/* Replace the number `a` by the result of an operation on it, or on it and `b`. */
static void fold(const parser *p, operation what, struct fw_instruction *a,
                 const struct fw_instruction *b)
{
    const fw_complex first = fw_c(a->number, a->imaginary), second = fw_c(b->number, b->imaginary);
    fw_complex result = fw_c(0, 0);
    if (p->dialect == COMPLEX)
        result =
            what < POW ? fw_complex_unary(what, first) : fw_complex_binary(what, first, second);
    else
        result.re = what < POW ? fw_unary(what, first.re) : fw_binary(what, first.re, second.re);
    *a = (struct fw_instruction){.what = NUMBER, .number = result.re, .imaginary = result.im};
}

static fw_status emit(parser *p, operation what, double number)
{
    fw_expression *e = p->expression;
    FW_GROW(e->pool, e->code, e->room, e->count + 1);
    struct fw_instruction *next = e->code + e->count;
    if (what >= POW && next[-1].what == NUMBER && next[-2].what == NUMBER) {
        fold(p, what, &next[-2], &next[-1]);
        e->count--;
    } else if (what > BRACKET && what < POW && next[-1].what == NUMBER) {
        fold(p, what, &next[-1], &next[-1]);
    } else {
        *next = (struct fw_instruction){.what = what, .number = number};
        e->has_variable = e->has_variable || what == VARIABLE;
        e->has_above = e->has_above || what == ABOVE;
        e->count++;
        e->cost += cost_of(what, e->count > 1 ? next - 1 : next);
    }
    return FURROW_OK;
}

static fw_status emit_imaginary(parser *p, double number)
{
    FW_TRY(emit(p, NUMBER, 0));
    p->expression->code[p->expression->count - 1].imaginary = number;
    return FURROW_OK;
}

static fw_status push(parser *p, operation what, size_t function)
{
    if (p->depth == FW_EXPRESSION_DEPTH)
        return fw_fail(context_of(p), FURROW_BAD_INPUT,
                       "the expression is nested too deeply: the limit on its depth is %d",
                       FW_EXPRESSION_DEPTH);
    p->stack[p->depth++] = (waiting){(unsigned char)what, (unsigned char)function, 0};
    p->wants_operand = true;
    return FURROW_OK;
}

static int precedence(operation what)
{
    if (what == ADD || what == SUBTRACT)
        return 1;
    if (what == MULTIPLY || what == DIVIDE)
        return 2;
    return what == NEGATE ? 3 : what == POWER ? 4 : 0;
}

/* Write out the waiting operators that bind at least this tightly. */
static fw_status reduce(parser *p, int least)
{
    while (p->depth > 0 && precedence((operation)p->stack[p->depth - 1].what) >= least)
        FW_TRY(emit(p, (operation)p->stack[--p->depth].what, 0));
    return FURROW_OK;
}

static bool accept(parser *p, char c)
{
    while (p->at < p->end && fw_is_blank(*p->at))
        p->at++;
    if (p->at == p->end || *p->at != c)
        return false;
    p->at++;
    return true;
}

static fw_status unknown_name(const parser *p, const char *name, size_t length, bool is_call)
{
    fw_guess guess = {.text = name, .length = length};
    for (size_t i = 0; i < FUNCTION_COUNT; i++)
        fw_guess_offer(&guess, functions[i].name);
    for (size_t i = 0; i < p->symbols->count; i++)
        fw_guess_offer(&guess, p->symbols->names[i]);
    if (p->dialect == FACE)
        fw_guess_offer(&guess, "above");
    const int shown = fw_quoted_length(name, length);
    const char *kind = is_call ? "function" : "name";
    if (fw_spells(name, length, "nan") || fw_spells(name, length, "inf"))
        return fw_fail(context_of(p), FURROW_BAD_INPUT, "'%.*s' is not a finite number", shown,
                       name);
    if (guess.best)
        return fw_fail(context_of(p), FURROW_BAD_INPUT, "unknown %s '%.*s'; did you mean '%s'?",
                       kind, shown, name, guess.best);
    if (is_call)
        return fw_fail(context_of(p), FURROW_BAD_INPUT, "unknown function '%.*s'", shown, name);
    return fw_fail(context_of(p), FURROW_BAD_INPUT,
                   "unknown name '%.*s'; %s%s, and a parameter is declared as 'param NAME = VALUE'",
                   shown, name, p->variable ? "the variable here is " : "this must be a constant",
                   p->dialect == FACE ? "x, the face before is 'above'"
                   : p->variable      ? p->variable
                                      : "");
}

size_t fw_find_symbol(const fw_symbols *symbols, const char *name, size_t length)
{
    for (size_t i = symbols->count; i-- > 0;)
        if (fw_spells(name, length, symbols->names[i]))
            return i;
    return FW_NONE;
}

/* A symbol may share its name with a function, and hides a constant or an earlier symbol, so that
 * a name added later breaks no case. */
static fw_status read_name(parser *p)
{
    const char *name = p->at;
    while (p->at < p->end && (fw_is_letter(*p->at) || fw_is_digit(*p->at)))
        p->at++;
    const char *after = p->at;
    const size_t length = (size_t)(after - name), function = find_function(name, length);
    const bool is_call = accept(p, '(');
    if (is_call && function != FW_NONE)
        return push(p, BRACKET, function + 1);
    p->at = after;
    if (p->variable && fw_spells(name, length, p->variable))
        return emit(p, VARIABLE, 0);
    const size_t symbol = fw_find_symbol(p->symbols, name, length);
    if (symbol != FW_NONE) {
        fw_symbol_add(&p->expression->uses, symbol);
        return emit(p, NUMBER, p->symbols->values[symbol]);
    }
    if (p->dialect == FACE && fw_spells(name, length, "above"))
        return emit(p, ABOVE, 0);
    if (p->dialect == COMPLEX && fw_spells(name, length, "i"))
        return emit_imaginary(p, 1);
    if (fw_spells(name, length, "pi"))
        return emit(p, NUMBER, FW_PI);
    return function == FW_NONE ? unknown_name(p, name, length, is_call)
                               : mistake(p, "a function's '(' is missing");
}

/* After a number. Python and MATLAB print a j. */
static bool accept_imaginary_unit(parser *p)
{
    if (!accept(p, 'i') && !accept(p, 'j'))
        return false;
    if (p->at == p->end || !(fw_is_letter(*p->at) || fw_is_digit(*p->at)))
        return true;
    p->at--;
    return false;
}

static fw_status read_operand(parser *p)
{
    if (accept(p, '+'))
        return FURROW_OK;
    if (accept(p, '-'))
        return push(p, NEGATE, 0);
    if (accept(p, '('))
        return push(p, BRACKET, 0);
    p->wants_operand = false;
    if (p->at < p->end && fw_is_letter(*p->at))
        return read_name(p);
    double number = 0;
    const size_t used = fw_parse_number(p->at, (size_t)(p->end - p->at), &number);
    if (used == 0)
        return mistake(p, "a number, a name or '(' is missing");
    p->at += used;
    return p->dialect == COMPLEX && accept_imaginary_unit(p) ? emit_imaginary(p, number)
                                                             : emit(p, NUMBER, number);
}

/* A comma or a closing bracket. min and max take any number of arguments, two at a time. */
static fw_status end_argument(parser *p, bool closes)
{
    FW_TRY(reduce(p, 1));
    waiting *open = p->depth ? &p->stack[p->depth - 1] : NULL;
    if (!open || (!closes && !open->function)) {
        p->at--;
        return mistake(p, closes ? "a '(' is missing"
                                 : "a comma is out of place (decimals take a point)");
    }
    const operation what = open->function ? functions[open->function - 1].what : BRACKET;
    const bool many = what == MIN || what == MAX, enough = what < POW || open->has_comma;
    if (closes ? !enough : enough && !many)
        return fw_fail(context_of(p), FURROW_BAD_INPUT, "%s takes %s",
                       functions[open->function - 1].name,
                       many         ? "two or more arguments"
                       : what < POW ? "one argument"
                                    : "two arguments");
    open->has_comma = 1;
    p->wants_operand = !closes;
    p->depth -= closes;
    return enough && what != BRACKET ? emit(p, what, 0) : FURROW_OK;
}

static fw_status read_operator(parser *p)
{
    if (accept(p, ')'))
        return end_argument(p, true);
    if (accept(p, ','))
        return end_argument(p, false);
    operation what = NUMBER;
    if (accept(p, '+'))
        what = ADD;
    else if (accept(p, '-'))
        what = SUBTRACT;
    else if (accept(p, '/'))
        what = DIVIDE;
    else if (accept(p, '^'))
        what = POWER;
    else if (accept(p, '*'))
        what = accept(p, '*') ? POWER : MULTIPLY;
    else if (fw_is_letter(*p->at))
        return mistake(p, "an operator such as '*' is missing (numbers take no unit)");
    else
        return mistake(p, "an operator or a comma is missing");
    FW_TRY(reduce(p, precedence(what) + (what == POWER)));
    return push(p, what, 0);
}

static fw_status compile(fw_expression *expression, const char *text, size_t length,
                         const char *variable, const fw_symbols *symbols, dialect kind)
{
    if (length > FW_EXPRESSION_LENGTH)
        return fw_fail(expression->pool->context, FURROW_BAD_INPUT,
                       "the expression has %zu characters; the limit is %d", length,
                       FW_EXPRESSION_LENGTH);
    while (length > 0 && fw_is_blank(text[length - 1]))
        length--;
    if (length == 0)
        return fw_fail(expression->pool->context, FURROW_BAD_INPUT, "a number is missing");
    parser p = {expression, text, text, text + length, variable, symbols, kind, true, 0, {{0}}};
    expression->count = expression->cost = 0;
    expression->has_variable = expression->has_above = false;
    while (p.at < p.end || p.wants_operand)
        FW_TRY(p.wants_operand ? read_operand(&p) : read_operator(&p));
    FW_TRY(reduce(&p, 1));
    return p.depth ? mistake(&p, "a ')' is missing") : FURROW_OK;
}

fw_status fw_expression_compile(fw_expression *expression, const char *text, size_t length,
                                const char *variable, const fw_symbols *symbols)
{
    return compile(expression, text, length, variable, symbols, REAL);
}

fw_status fw_compile_face(fw_expression *expression, const char *text, size_t length,
                          const fw_symbols *symbols)
{
    return compile(expression, text, length, "x", symbols, FACE);
}

fw_status fw_complex_constant(fw_expression *expression, const char *text, size_t length,
                              const fw_symbols *symbols, fw_complex *value)
{
    FW_TRY(compile(expression, text, length, NULL, symbols, COMPLEX));
    *value = fw_c(expression->code->number + 0.0, expression->code->imaginary + 0.0); /* no -0 */
    return FURROW_OK;
}
