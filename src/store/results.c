#include "src/store/results.h"

void results_write_race(struct buffer *out, const struct stored_race *stored,
                        enum results_format format)
{
    if (format == RESULTS_HTML)
        results_race_html(out, stored);
    else if (format == RESULTS_JSON)
        json_append_line(out, results_race_json(stored));
    else
        sheet_write_csv(out, format == RESULTS_LAPS
                                 ? laps_sheet(stored->race)
                                 : results_sheet(stored->race, FOR_SPREADSHEETS));
}

bool results_write_meeting(struct buffer *out, struct store *store, const struct meeting *meeting,
                           enum results_format format, struct error *error)
{
    if (format == RESULTS_HTML)
        return results_meeting_html(out, store, meeting, error);
    if (format == RESULTS_JSON)
        return results_meeting_json(out, store, meeting, error);
    sheet_write_csv(out, overall_sheet(meeting, FOR_SPREADSHEETS));
    return true;
}
