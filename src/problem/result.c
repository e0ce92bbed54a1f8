#include "problem/result.h"

fw_status fw_rows_of_values(fw_pool *pool, size_t count, const fw_complex *values, fw_rows *rows)
{
    FW_NEW(pool, rows->items, count);
    rows->count = count;
    for (size_t i = 0; i < count; i++)
        rows->items[i].value = values[i];
    return FURROW_OK;
}
