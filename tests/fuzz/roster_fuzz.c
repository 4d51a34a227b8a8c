/* The roster's CSV: what is read can be exported, and read again. */
#include "tests/fuzz/fuzz.h"

#include "src/base/encoding.h"
#include "src/export/race/results.h"
#include "src/race/roster_csv.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct roster roster = {0}, again = {0};
    struct buffer text = {0}, saved = {0};
    struct import_report report;
    struct error error = {""};
    if (decode_text(&text, bytes, size, &error) &&
        roster_import(&roster, buffer_text(&text), &report, &error)) {
        require(report.added == roster.count && is_utf8(buffer_text(&report.notes)));
        buffer_free(&report.notes);
        for (size_t i = 0; i < roster.count; i++) {
            const struct entrant *driver = &roster.members[i].entrant;
            require(*driver->name && is_printable(driver->name) && is_printable(driver->number) &&
                    is_printable(driver->class_name));
        }
        text_table_write_csv(&saved, roster_table(&roster));
        require(roster_import(&again, buffer_text(&saved), NULL, &error) || *error.text);
    } else {
        require(*error.text && is_utf8(error.text) && roster.count == 0);
    }
    roster_free(&roster);
    roster_free(&again);
    buffer_free(&text);
    buffer_free(&saved);
    return 0;
}
