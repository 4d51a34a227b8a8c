#include "src/store/event_load.h"

#include "src/base/files.h"
#include "src/base/text.h"

/* The longest record, as an export of four channels in UTF-16. */
enum {
    EVENT_FILE_LIMIT_BYTES = 200 * 1000 * 1000
};

bool event_load(struct blast_study *study, const char *path, struct error *error)
{
    struct file_contents contents;
    if (!file_read(path, EVENT_FILE_LIMIT_BYTES, &contents, error))
        return false;
    const bool ok = blast_study_file(study, contents.bytes, contents.size, error) ||
                    fail_with(error, "%s: %s", path, error->text);
    free(contents.bytes);
    if (ok && !*study->event.file_name) {
        const char *slash = strrchr(path, '/');
        const char *name = slash ? slash + 1 : path;
        text_clean(study->event.file_name, sizeof study->event.file_name, name, strlen(name));
    }
    return ok;
}

bool event_load_copy(struct blast_study *study, const struct copy *copy, struct error *error)
{
    return copy_check(copy, error) && event_load(study, copy->path, error);
}
