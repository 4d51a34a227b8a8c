/* Makes one event, ready to be stored, of a file in a Blastware folder and of its companion there.
 */
#ifndef STORE_ARCHIVE_EVENT_H
#define STORE_ARCHIVE_EVENT_H

#include "src/base/buffer.h"
#include "src/store/events.h"

enum archive_content {
    ARCHIVE_EVENT,
    ARCHIVE_COMPANION, /* an export, which is read with its binary file */
    ARCHIVE_OTHER,
    ARCHIVE_UNREADABLE
};

struct archive_event {
    struct buffer file;      /* an event file; for buffer_free() */
    struct stored_event row; /* all but the file's name */
    bool was_compared, agrees;
    struct error remark; /* how the two differ, or why the export or the file cannot be read */
};

/* An export that `is_named` is read even if its binary file is beside it. */
enum archive_content archive_event_read(struct archive_event *event, const char *path,
                                        bool is_named);

#endif
