/* The standard streams, which may be closed, or may lead to the same file as each other or as an
 * output. Messages never land among data. */
#ifndef CLI_BASE_STREAMS_H
#define CLI_BASE_STREAMS_H

/* Call first. Makes a closed pipe or a file size limit an error instead of a signal, and keeps
 * files from taking the place of a stream that is closed. Writes to such a stream still fail. */
void streams_prepare(void);

/* Whether `path` leads where `stream`, a descriptor, does. A terminal or a device does
 * not count. */
int is_shared_with(const char *path, int stream);

/* Data will go to `path`, or to standard output if that is NULL. If standard error leads there too,
 * it stays silent but for an error that keeps the data from being written at all. */
void expect_data(const char *path);

/* The data begins: if standard error leads to the same place as `descriptor`, it falls silent. */
void begin_data(int descriptor);

/* Report that `path` cannot be written, for the reason in errno. */
int fail_to_write(const char *path);

/* Send on what was printed to standard output. A failure is reported once. */
int flush_results(void);

#endif
