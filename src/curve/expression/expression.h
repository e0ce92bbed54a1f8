/* Arithmetic expressions, compiled for a small stack machine. Letter case does not matter. */
#ifndef FW_EXPRESSION_H
#define FW_EXPRESSION_H

#include "base/complex.h"
#include "base/pool.h"
#include "curve/function.h"

#include <stdint.h>

#define FW_EXPRESSION_LENGTH 100000 /* bytes */
#define FW_EXPRESSION_DEPTH 250     /* open brackets and operators that wait for an operand */
#define FW_SYMBOLS 256

/* Named constants, in lower case. */
typedef struct fw_symbols {
    size_t count;
    const char *names[FW_SYMBOLS];
    double values[FW_SYMBOLS];
} fw_symbols;

/* The last symbol of this name, or FW_NONE. */
size_t fw_find_symbol(const fw_symbols *symbols, const char *name, size_t length);

typedef struct fw_symbol_set {
    uint32_t bits[FW_SYMBOLS / 32];
} fw_symbol_set;

static inline void fw_symbol_add(fw_symbol_set *set, size_t symbol)
{
    set->bits[symbol / 32] |= (uint32_t)1 << symbol % 32;
}

static inline bool fw_symbol_in(const fw_symbol_set *set, size_t symbol)
{
    return set->bits[symbol / 32] >> symbol % 32 & 1;
}

struct fw_instruction;

/* Start as {.pool = pool}. Compiling again reuses the memory. */
typedef struct fw_expression {
    fw_pool *pool;
    struct fw_instruction *code;
    size_t count, room;
    size_t cost; /* of one evaluation, in additions */
    bool has_variable, has_above;
    fw_symbol_set uses; /* gains the symbols of each text compiled */
} fw_expression;

/* `variable` is the name of the argument, or NULL for a constant. Symbols enter by their present
 * values. A mistake is FURROW_BAD_INPUT. */
fw_status fw_expression_compile(fw_expression *expression, const char *text, size_t length,
                                const char *variable, const fw_symbols *symbols);

/* The same for a layer's face, whose arguments are `x` and `above`. */
fw_status fw_compile_face(fw_expression *expression, const char *text, size_t length,
                          const fw_symbols *symbols);

/* The value of a constant that may hold `i`, or numbers such as 0.1i. */
fw_status fw_complex_constant(fw_expression *expression, const char *text, size_t length,
                              const fw_symbols *symbols, fw_complex *value);

double fw_expression_value(const fw_expression *expression, double x);
double fw_expression_under(const fw_expression *expression, double x, double above);

/* Interval arithmetic; see fw_function. It works in the memory of the expression's code. */
fw_enclosure fw_expression_enclosure(const fw_expression *expression, fw_enclosure x,
                                     fw_enclosure above);

/* The function refers to the expression. */
fw_function fw_expression_function(fw_expression *expression, const char *variable);

#endif
