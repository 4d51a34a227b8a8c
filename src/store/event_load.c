#include "src/store/event_load.h"

#include "src/base/files.h"
#include "src/base/text.h"

bool event_load(struct blast_study *study, const char *path, struct error *error)
{
    struct file_contents contents;
    if (!file_read(path, BLAST_FILE_LIMIT_BYTES, &contents, error))
        return false;
    const bool ok = blast_study_file(study, contents.bytes, contents.size, error) ||
                    fail_with(error, "%s: %s", path, error->text);
    free(contents.bytes);
    if (ok)
        blast_study_name(study, strrchr(path, '/') ? strrchr(path, '/') + 1 : path);
    return ok;
}

bool event_load_copy(struct blast_study *study, const struct copy *copy, struct error *error)
{
    return copy_check(copy, error) && event_load(study, copy->path, error);
}
