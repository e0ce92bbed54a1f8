/* An expression has the same value whether x is a variable or a constant that is folded in. */
#include "fuzz.h"

#include "curve/expression/expression.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *text = (const char *)data;
    fw_symbols symbols = {2, {"depth", "period", "x"}, {0.25, 1.5, 0.7}};
    furrow_context *context = NULL;
    INSIST(furrow_context_new(NULL, &context) == FURROW_OK);
    fw_pool pool = {context, NULL};
    fw_expression expression = {.pool = &pool};
    if (fw_expression_compile(&expression, text, size, "x", &symbols) == FURROW_OK) {
        const double run = fw_expression_value(&expression, 0.7);
        const fw_function f = fw_expression_function(&expression, "x");
        const fw_enclosure bounds = f.enclose(f.user, 0.6, 0.8);
        INSIST(!(bounds.low > bounds.high));
        symbols.count++;
        INSIST(fw_expression_compile(&expression, text, size, NULL, &symbols) == FURROW_OK);
        INSIST(expression.count == 1);
        const double folded = fw_expression_value(&expression, 0);
        INSIST(run == folded || (isnan(run) && isnan(folded)));
    } else {
        INSIST(furrow_message(context)[0] != '\0');
    }
    fw_complex number;
    if (fw_complex_constant(&expression, text, size, &symbols, &number) == FURROW_OK)
        INSIST(expression.count == 1);
    fw_pool_clear(&pool);
    furrow_context_free(context);
    return 0;
}
