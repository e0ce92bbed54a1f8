/* Estimates of memory. Each stands beside the code that allocates. */
#ifndef FW_BYTES_H
#define FW_BYTES_H

/* What a step leaves allocated, and the most that it holds beside that while it runs. */
typedef struct fw_bytes {
    double kept, passing;
} fw_bytes;

/* One step after another. */
static inline fw_bytes fw_bytes_then(fw_bytes first, fw_bytes second)
{
    return (fw_bytes){first.kept + second.kept,
                      first.passing > second.passing ? first.passing : second.passing};
}

#endif
