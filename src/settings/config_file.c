#include "src/settings/config_file.h"

#include "src/base/files.h"
#include "src/settings/config_text.h"

#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

bool config_load(struct settings *settings, const char *path, struct error *error)
{
    struct buffer text = {0};
    struct error why;
    bool ok = file_read_text(path, CONFIG_LIMIT_BYTES, &text, error) &&
              (config_parse(settings, buffer_text(&text), &why) ||
               fail_with(error, "%s: %s", path, why.text));
    buffer_free(&text);
    return ok;
}

bool config_save(const char *path, const char *section, const char *name, const char *value,
                 struct error *error)
{
    struct buffer old = {0};
    struct buffer edited = {0};
    char *folder = xstrdup(path);
    bool ok = access(path, F_OK) == 0 ? file_read_text(path, CONFIG_LIMIT_BYTES, &old, error)
                                      : folder_make(dirname(folder), error);
    if (ok && !config_edit(&edited, buffer_text(&old), section, name, value))
        ok = fail_with(error, "%s: this value does not fit on one line of %s", name, path);
    if (ok) {
        /* The config may be /dev/null, which must not be replaced by a file. */
        struct stat status;
        ok = stat(path, &status) != 0 || S_ISREG(status.st_mode)
                 ? file_replace(path, edited.bytes, edited.size, error)
                 : fail_with(error, "%s: not a file that can be written", path);
    }
    free(folder);
    buffer_free(&old);
    buffer_free(&edited);
    return ok;
}
