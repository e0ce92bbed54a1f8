/* Give a fuzz target every file of its folder, without libFuzzer. A target aborts on a fault.
 * Define _POSIX_C_SOURCE as 200809L first. */
#ifndef REPLAY_H
#define REPLAY_H

#include "check.h"
#include "fuzz.h"

#include <dirent.h>

static const char *replayed_folder;

/* The copy has the input's exact size, so that a sanitizer sees a read past its end. */
static void replay_file(const char *path)
{
    static uint8_t bytes[1 << 16];
    FILE *file = fopen(path, "rb");
    REQUIRE(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    uint8_t *copy = malloc(size ? size : 1);
    REQUIRE(copy);
    memcpy(copy, bytes, size);
    CHECK(size < sizeof bytes && LLVMFuzzerTestOneInput(copy, size) == 0);
    free(copy);
}

static void every_input_passes(void)
{
    size_t count = 0;
    DIR *folder = opendir(replayed_folder);
    REQUIRE(folder);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        char path[512];
        if (entry->d_name[0] == '.')
            continue;
        snprintf(path, sizeof path, "%s/%s", replayed_folder, entry->d_name);
        replay_file(path);
        count++;
    }
    closedir(folder);
    CHECK(count > 0);
}

static int replay(const char *folder)
{
    replayed_folder = folder;
    RUN(every_input_passes);
    return finish();
}

#endif
