#include "src/store/setup_backup.h"

#include "proto/minimate/setup.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/json.h"
#include "src/base/text.h"

#include <ctype.h>

enum {
    FILE_LIMIT_BYTES = 1 << 20
};

const char *const setup_part_names[] = {"settings", "setup", "trigger", "waveform"};

size_t setup_part_size(enum minimate_part part)
{
    static const size_t sizes[] = {0x58, MINIMATE_SETUP_SIZE, 0x1A, 0xC8};
    return sizes[part];
}

bool setup_backup_write(const char *folder, const struct setup_backup *backup, struct copy *copy,
                        struct error *error)
{
    char time[TIME_TEXT_SIZE];
    char stem[MINIMATE_SERIAL_SIZE + TIME_TEXT_SIZE];
    int64_t now_us = wall_clock_us();
    json_t *file = allocated(json_object());
    json_put(file, "serial", json_text(backup->serial));
    json_put(file, "saved", json_text(format_date(time, DATE_FOR_JSON, now_us)));
    for (size_t i = 0; i < MINIMATE_PARTS; i++)
        if (backup->parts[i].size > 0)
            json_put(file, setup_part_names[i],
                     json_hex(backup->parts[i].bytes, backup->parts[i].size));
    struct buffer text = {0};
    json_append_line(&text, file);
    text_format(stem, sizeof stem, "%s_%s", backup->serial,
                format_date(time, "%Y-%m-%d_%H%M%S", now_us));
    bool ok = copy_add(folder, stem, "json", text.bytes, text.size, copy, error);
    buffer_free(&text);
    return ok;
}

static bool take_part(struct setup_backup *backup, enum minimate_part part, const uint8_t *bytes,
                      size_t size, struct error *error)
{
    size_t usual = setup_part_size(part);
    if (size != usual && size != usual + MINIMATE_PART_TAIL)
        return fail_with(error, "the %s block has %zu bytes, not %zu or %zu; give it unescaped",
                         setup_part_names[part], size, usual, usual + MINIMATE_PART_TAIL);
    memcpy(backup->parts[part].bytes, bytes, size);
    backup->parts[part].size = size;
    return true;
}

static bool take_hex(struct setup_backup *backup, enum minimate_part part, const char *hex,
                     struct error *error)
{
    struct buffer bytes = {0};
    bool ok = hex != NULL;
    while (ok && *(hex += strspn(hex, " "))) {
        ok = isxdigit((unsigned char)hex[0]) && isxdigit((unsigned char)hex[1]);
        if (ok) {
            uint8_t byte = (uint8_t)strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16);
            buffer_append(&bytes, &byte, 1);
            hex += 2;
        }
    }
    ok = ok ? take_part(backup, part, bytes.bytes, bytes.size, error)
            : fail_with(error, "\"%s\" is not a block in hex", setup_part_names[part]);
    buffer_free(&bytes);
    return ok;
}

static bool take_file(struct setup_backup *backup, const json_t *file, struct error *error)
{
    const char *serial = json_string_value(json_object_get(file, "serial"));
    if (!json_object_get(file, setup_part_names[PART_SETUP]))
        return fail_with(error, "not a setup backup; `setup backup` makes one");
    if (serial)
        text_clean(backup->serial, sizeof backup->serial, serial, strlen(serial));
    for (enum minimate_part part = 0; part < MINIMATE_PARTS; part++) {
        const json_t *hex = json_object_get(file, setup_part_names[part]);
        if (hex && !take_hex(backup, part, json_string_value(hex), error))
            return false;
    }
    return true;
}

bool setup_backup_read(const char *path, struct setup_backup *backup, struct error *error)
{
    struct buffer text = {0};
    bool ok = file_read_text(path, FILE_LIMIT_BYTES, &text, error);
    json_t *file = json_loads(buffer_text(&text), 0, NULL);
    ok = ok && (take_file(backup, file, error) || fail_with(error, "%s: %s", path, error->text));
    json_decref(file);
    buffer_free(&text);
    return ok;
}

bool setup_part_read(const char *path, enum minimate_part part, struct setup_backup *backup,
                     struct error *error)
{
    struct file_contents file;
    if (!file_read(path, FILE_LIMIT_BYTES, &file, error))
        return false;
    bool ok = take_part(backup, part, file.bytes, file.size, error) ||
              fail_with(error, "%s: %s", path, error->text);
    free(file.bytes);
    return ok;
}
