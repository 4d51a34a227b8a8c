#include "src/store/archive_event.h"

#include <errno.h>
#include <fcntl.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "src/base/alloc.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/blast/agreement.h"

enum {
    HEAD_SIZE = 4096
};

enum file_form {
    FORM_MISSING,
    FORM_OTHER,
    FORM_BINARY,
    FORM_EXPORT
};

/* Blastware's call-home server writes STEM_EXT_ASCII.TXT, and its user STEM.EXT.TXT. */
static const struct export_name {
    char dot;
    const char *ending;
} export_names[] = {
    {'_', "_ASCII.TXT"}, {'.', ".TXT"}, {'_', "_ASCII.txt"}, {'_', "_ascii.txt"}, {'.', ".txt"}};

static const char *name_in(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

/* Sets errno for one that is missing. Monitor logs and setups begin as events do. */
static enum file_form form_of(const char *path)
{
    uint8_t head[HEAD_SIZE];
    struct event_facts facts;
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const ssize_t size = fd < 0 ? -1 : read(fd, head, sizeof head);
    close_quietly(&fd);
    if (size < 0)
        return FORM_MISSING;
    if (event_file_recognise(head, (size_t)size))
        return *head == 'p' || !event_file_read(&facts, head, (size_t)size) ? FORM_BINARY
                                                                            : FORM_OTHER;
    return blast_study_recognises(head, (size_t)size) ? FORM_EXPORT : FORM_OTHER;
}

/* These are for free(), and NULL if there is none. */
static char *export_beside(const char *binary)
{
    const char *dot = strrchr(name_in(binary), '.');
    for (size_t i = 0; dot && i < COUNT_OF(export_names); i++) {
        char *path = xasprintf("%.*s%c%s%s", (int)(dot - binary), binary, export_names[i].dot,
                               dot + 1, export_names[i].ending);
        if (form_of(path) == FORM_EXPORT)
            return path;
        free(path);
    }
    return NULL;
}

static bool is_read_with_binary(const char *export)
{
    bool is_companion = false;
    for (size_t i = 0; !is_companion && i < COUNT_OF(export_names); i++) {
        const size_t length = strlen(export), ending = strlen(export_names[i].ending);
        if (length <= ending || strcmp(export + length - ending, export_names[i].ending) != 0)
            continue;
        char *binary = xasprintf("%.*s", (int)(length - ending), export),
             *dot = strrchr(name_in(binary), export_names[i].dot);
        if (dot)
            *dot = '.';
        char *companion = dot && form_of(binary) == FORM_BINARY ? export_beside(binary) : NULL;
        is_companion = companion && strcmp(companion, export) == 0;
        free(companion);
        free(binary);
    }
    return is_companion;
}

static void write_file(struct archive_event *event, const struct event_facts *facts,
                       const struct blast_study *study)
{
    const size_t size = event_file_head_size(facts);
    struct wire_writer head = wire_writer(xcalloc(size, 1), size);
    struct stored_event *row = &event->row;
    struct sha256_ctx hash;
    event_file_write_head(&head, facts);
    buffer_append(&event->file, head.bytes, head.size);
    buffer_append(&event->file, facts->image.bytes, facts->image.size);
    free(head.bytes);
    *row = (struct stored_event){.key = facts->key,
                                 .image_size = (uint32_t)facts->image.size,
                                 .is_imported = true,
                                 .file_size = event->file.size};
    events_describe(row, study);
    sha256_of(row->file_sha256, event->file.bytes, event->file.size);
    /* Never that of a download, so that no erase rests on an import. */
    const struct event_bytes content = facts->image.size > 0 ? facts->image : facts->text;
    sha256_init(&hash);
    sha256_update(&hash, sizeof row->serial, (const uint8_t *)row->serial);
    sha256_update(&hash, content.size, content.bytes);
    sha256_digest(&hash, sizeof row->identity, row->identity);
}

/* `packed` gets the export as an event file keeps it. After success, free the study. */
static bool read_export(struct blast_study *study, struct buffer *packed, const char *path,
                        struct error *error)
{
    struct file_contents file;
    if (!file_read(path, BLAST_FILE_LIMIT_BYTES, &file, error))
        return false;
    const bool ok = blast_study_file(study, file.bytes, file.size, error) ||
                    fail_with(error, "%s: %s", path, error->text);
    if (ok)
        blast_pack_export(packed, file.bytes, file.size);
    free(file.bytes);
    return ok;
}

/* The export is what counts, unless it is a histogram's bare header and agrees. */
static void compare(struct archive_event *event, struct event_facts *facts,
                    struct blast_study *study, struct buffer *packed, const char *path)
{
    struct blast_study exported;
    struct error difference;
    if (!read_export(&exported, packed, path, &event->remark))
        return;
    event->was_compared = true;
    event->agrees = blast_decoding_agrees(&study->event, &exported.event, &difference);
    if (!event->agrees)
        error_set(&event->remark, "%s: our decoding differs: %s", path, difference.text);
    if (*exported.event.serial)
        text_copy(facts->serial, sizeof facts->serial, exported.event.serial);
    if (!event->agrees || blast_event_length(&exported.event) > 0)
        facts->text = (struct event_bytes){packed->bytes, packed->size};
    blast_study_free(&exported);
    blast_study_free(study);
    blast_study_facts(study, facts);
}

static bool read_binary(struct archive_event *event, const char *path, struct buffer *packed)
{
    struct file_contents file;
    struct event_facts facts;
    struct blast_study study;
    if (!file_read(path, BLAST_FILE_LIMIT_BYTES, &file, &event->remark))
        return false;
    const char *problem = event_file_read(&facts, file.bytes, file.size);
    if (!problem) {
        char *export = export_beside(path);
        if (facts.name.size == 0)
            facts.name =
                (struct event_bytes){(const uint8_t *)name_in(path), strlen(name_in(path))};
        blast_study_facts(&study, &facts);
        if (export)
            compare(event, &facts, &study, packed, export);
        write_file(event, &facts, &study);
        blast_study_free(&study);
        free(export);
    }
    free(file.bytes);
    return !problem || fail_with(&event->remark, "%s: %s", path, problem);
}

static bool read_lone_export(struct archive_event *event, const char *path, struct buffer *packed)
{
    struct blast_study study;
    if (!read_export(&study, packed, path, &event->remark))
        return false;
    blast_study_name(&study, name_in(path));
    write_file(
        event,
        &(struct event_facts){.name = {(const uint8_t *)name_in(path), strlen(name_in(path))},
                              .text = {packed->bytes, packed->size}},
        &study);
    blast_study_free(&study);
    return true;
}

enum archive_content archive_event_read(struct archive_event *event, const char *path,
                                        bool is_named)
{
    *event = (struct archive_event){0};
    struct buffer packed = {0};
    const enum file_form form = form_of(path);
    if (form == FORM_MISSING) {
        error_from_errno(&event->remark, path, errno);
        return ARCHIVE_UNREADABLE;
    }
    if (form == FORM_OTHER)
        return ARCHIVE_OTHER;
    if (form == FORM_EXPORT && !is_named && is_read_with_binary(path))
        return ARCHIVE_COMPANION;
    const bool ok = (form == FORM_BINARY ? read_binary : read_lone_export)(event, path, &packed);
    buffer_free(&packed);
    return ok ? ARCHIVE_EVENT : ARCHIVE_UNREADABLE;
}
