#include "data/table.h"

#include "data/hash.h"
#include "data/scan/columns.h"
#include "data/scan/heights.h"
#include "data/scan/matrix.h"

static fw_status check_request(fw_context *context, const fw_profile_request *request)
{
    const char *shape = request->shape;
    if (request->step > 0 && request->columns[1] > 0)
        return FW_REFUSE_SCAN(
            context, request,
            "%s_step takes the place of a column of x, so give %s_columns only that of the heights",
            shape, shape);
    if (request->columns[0] > 0 && request->columns[1] == 0 && !(request->step > 0))
        return FW_REFUSE_SCAN(context, request,
                              "%s_columns gives one column; add that of the heights, or set "
                              "%s_step if the file has no x",
                              shape, shape);
    return FURROW_OK;
}

static fw_status read_layout(fw_pool *pool, fw_lines file, const fw_profile_request *request,
                             fw_table *table)
{
    if (request->step > 0 && request->columns[0] <= 1 && fw_holds_only_heights(file))
        return fw_read_heights(pool, file, request, table);
    fw_body body;
    FW_TRY(fw_find_body(pool->context, file, request, &body));
    if (request->columns[0] == 0 && fw_is_matrix(&body, request))
        return fw_read_matrix(pool, file, request, table);
    if (body.row_count >= 2) {
        const fw_status status = fw_read_sample_columns(pool, &body, request, table);
        if (status == FURROW_BAD_INPUT && !(request->step > 0) && fw_holds_only_heights(file))
            return fw_fail(pool->context, status, "%s; or if each row is one height, set %s_step",
                           pool->context->message, request->shape);
        return status;
    }
    if (fw_holds_only_heights(file))
        return FW_REFUSE_SCAN(pool->context, request,
                              "found no table of x and z, but one number in each row; if these are "
                              "heights, give their spacing as %s_step",
                              request->shape);
    return FW_REFUSE_SCAN(pool->context, request, "found no table of samples; it needs at least %s",
                          "two rows, each with a number for x and one for z");
}

fw_status fw_read_table(fw_pool *pool, fw_span bytes, const fw_profile_request *request,
                        fw_table *table)
{
    fw_lines file;
    *table = (fw_table){.averaged = 1, .offered = 1};
    FW_TRY(check_request(pool->context, request));
    FW_TRY(fw_open_lines(pool, bytes, request->path, &file));
    const fw_status status = read_layout(pool, file, request, table);
    fw_free((void *)file.rest.at);
    return status;
}

uint64_t fw_hash_table(uint64_t hash, const fw_table *table, bool with_units)
{
    for (size_t i = 0; i < table->count; i++)
        hash = fw_hash_numbers(fw_hash_numbers(hash, 1, table->x + i), 1, table->z + i);
    hash = fw_hash_numbers(hash, (table->averaged - 1) * table->count, table->z + table->count);
    if (table->counted)
        hash = fw_hash_numbers(hash, 1, &table->width);
    for (size_t i = 0; (with_units || table->width > 0) && i < 2; i++)
        hash = fw_hash_numbers(hash, 1, &table->units[i].metres);
    return hash;
}
