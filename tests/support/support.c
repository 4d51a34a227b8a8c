#include "tests/support/support.h"

#include "src/base/text.h"

#include <ctype.h>
#include <string.h>

size_t from_hex(uint8_t *out, size_t capacity, const char *hex)
{
    size_t size = 0;
    for (; *(hex += strspn(hex, " \t\r\n")); hex += 2) {
        assert_true(size < capacity && isxdigit((uint8_t)hex[0]) && isxdigit((uint8_t)hex[1]));
        out[size++] = (uint8_t)strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16);
    }
    return size;
}

char *capture_path(char out[static PATH_SIZE], const char *name)
{
    const char *folder = getenv("PITWALL_CAPTURES");
    if (!folder || !*folder)
        skip();
    return text_format(out, PATH_SIZE, "%s/%s", folder ? folder : "", name);
}

struct file_contents capture_read(const char *name)
{
    char path[PATH_SIZE];
    struct file_contents contents;
    struct error error;
    if (!file_read(capture_path(path, name), 100000000, &contents, &error))
        fail_msg("%s", error.text);
    return contents;
}

char *source_path(char out[static PATH_SIZE], const char *name)
{
    const char *folder = getenv("srcdir");
    return text_format(out, PATH_SIZE, "%s/%s", folder ? folder : "..", name);
}

int scratch_setup(void **state)
{
    *state = folder_make_temporary(NULL);
    if (!*state)
        return -1;
    return setenv("HOME", *state, 1) | unsetenv("XDG_CONFIG_HOME") | unsetenv("XDG_DATA_HOME");
}

int scratch_teardown(void **state)
{
    bool removed = folder_remove(*state);
    free(*state);
    return removed ? 0 : -1;
}

char *scratch_path(char out[static PATH_SIZE], const char *name)
{
    const char *home = getenv("HOME");
    return text_format(out, PATH_SIZE, "%s/%s", home ? home : ".", name);
}

char *scratch_write(char out[static PATH_SIZE], const char *name, const void *bytes, size_t size)
{
    assert_true(file_replace(scratch_path(out, name), bytes, size, NULL));
    return out;
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in:\n%s", part, text);
}
