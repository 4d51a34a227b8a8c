#include "src/export/blast/event_format.h"

#include "src/base/json.h"
#include "src/export/blast/pdf.h"

bool event_write(struct buffer *out, const struct blast_report *report, enum event_format format,
                 struct error *error)
{
    const struct blast_event *event = &report->study->event;
    if (format == EVENT_PDF)
        return event_write_pdf(out, report, error);
    if (format == EVENT_JSON)
        json_append_line(out, event_json(report, true));
    else if (blast_event_length(event) == 0)
        return fail_with(error, "the event has no samples to write; export it as pdf or json. %s",
                         *event->doubt ? event->doubt : event->unread);
    else if (format == EVENT_CSV)
        event_write_csv(out, report);
    else
        event_write_ascii(out, report);
    return true;
}
