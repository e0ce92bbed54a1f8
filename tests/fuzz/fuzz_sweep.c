/* libFuzzer harness for the reader of sweep files. Whatever the bytes are, the part that the reader
 * calls whole must read again as the same points, since a resumed sweep keeps just that part.
 * So must the rows once they are written anew, as a merge does. */
#define _POSIX_C_SOURCE 200809L

/* The program's files are not in the library. NOLINTBEGIN(bugprone-suspicious-include) */
#include "cli/base/quantity.c"
#include "cli/formats/csv.c"
#include "cli/formats/text.c"
#include "cli/sweep/file.c"
#include "cli/sweep/reader.c"
/* NOLINTEND(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void scan_bytes(sweep_reader *reader, const uint8_t *data, size_t size)
{
    FILE *file = fmemopen((void *)data, size, "r");
    if (!file)
        abort();
    sweep_reader_start(reader, file);
    while (sweep_reader_next(reader))
        continue;
    fclose(file);
}

static void scan_rewritten(sweep_reader *reader, const uint8_t *data, size_t size)
{
    char header[SWEEP_LINE_SIZE], *text = NULL;
    size_t length = 0;
    FILE *in = fmemopen((void *)data, size, "r"), *out = open_memstream(&text, &length);
    if (!in || !out)
        abort();
    sweep_reader_start(reader, in);
    format_sweep_header(header, &reader->keys);
    fprintf(out, "%s\n", header);
    while (sweep_reader_next(reader))
        write_sweep_row(out, &reader->row, reader->keys.count, &reader->id);
    fclose(in);
    fclose(out);
    scan_bytes(reader, (const uint8_t *)text, length);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static sweep_reader first, again;
    if (size == 0)
        return 0;
    scan_bytes(&first, data, size);
    if (!first.has_header)
        return 0;
    scan_rewritten(&again, data, size);
    if (again.problem || again.is_resaved || again.whole_points != first.whole_points)
        abort();
    if (first.is_resaved)
        return 0;
    if (first.whole_bytes > size || data[first.whole_bytes - 1] != '\n')
        abort();
    if (first.has_id && first.whole_points > points_before(&first.id, first.id.shard + 1) -
                                                 points_before(&first.id, first.id.shard))
        abort();
    scan_bytes(&again, data, (size_t)first.whole_bytes);
    if (again.problem || again.rows_due || again.whole_points != first.whole_points)
        abort();
    return 0;
}
