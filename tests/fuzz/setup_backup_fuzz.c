/* A MiniMate's setup backup, as someone may have edited it: only whole blocks get through. */
#include "tests/fuzz/fuzz.h"

#include "src/base/files.h"
#include "src/store/setup_backup.h"

#include <stdio.h>
#include <sys/mman.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    int fd = memfd_create("backup", 0);
    char path[32];
    require(write_all(fd, bytes, size));
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    struct setup_backup backup = {0};
    struct error error;
    if (setup_backup_read(path, &backup, &error)) {
        require(is_printable(backup.serial) && backup.parts[PART_SETUP].size > 0);
        for (enum minimate_part part = 0; part < MINIMATE_PARTS; part++) {
            size_t tail = backup.parts[part].size - setup_part_size(part);
            require(backup.parts[part].size == 0 || tail == 0 || tail == MINIMATE_PART_TAIL);
        }
    }
    close_quietly(&fd);
    return 0;
}
