#include "src/export/race/results.h"

void results_write_race(struct buffer *out, const struct stored_race *stored,
                        enum results_format format)
{
    if (format == RESULTS_HTML)
        results_race_html(out, stored);
    else if (format == RESULTS_JSON)
        json_append_line(out, results_race_json(stored));
    else
        text_table_write_csv(out, format == RESULTS_LAPS
                                      ? laps_table(stored->race)
                                      : results_table(stored->race, FOR_SPREADSHEETS));
}

void results_write_meeting(struct buffer *out, const struct meeting *meeting,
                           const struct race_list *list, enum results_format format)
{
    if (format == RESULTS_HTML)
        results_meeting_html(out, meeting, list);
    else if (format == RESULTS_JSON)
        results_meeting_json(out, meeting, list);
    else
        text_table_write_csv(out, overall_sheet(meeting));
}

void results_write_season(struct buffer *out, const struct season_table *season,
                          enum results_format format)
{
    if (format == RESULTS_HTML)
        results_season_html(out, season);
    else if (format == RESULTS_JSON)
        results_season_json(out, season);
    else
        text_table_write_csv(out,
                             season_text_table(season, 0, season->row_count, FOR_SPREADSHEETS));
}
