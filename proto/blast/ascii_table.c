#include "proto/blast/ascii_table.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

struct reading {
    const struct ascii_table *table;
    struct blast_event *event;
    struct blast_trace frequencies[BLAST_ALL_CHANNELS];
    bool is_unread[COLUMN_LIMIT + 1]; /* the last stands for all beyond the headings */
    size_t line_number;
    char *problem;
};

#define FAIL(reading, ...) (snprintf((reading)->problem, BLAST_REMARK_SIZE, __VA_ARGS__), false)

/* Where spaces are the separator, a run of them is one. Quotes only ever guard a decimal comma;
 * otherwise they may be around the whole row. */
static struct span take_cell(struct span *line, char separator)
{
    while (separator == ' ' && line->at < line->end && *line->at == ' ')
        line->at++;
    struct span cell = {line->at, line->at};
    bool is_quoted = false;
    for (; cell.end < line->end && (is_quoted || *cell.end != separator); cell.end++)
        is_quoted ^= *cell.end == '"' && separator == ',';
    line->at = cell.end + (cell.end < line->end);
    return span_trim(cell);
}

static bool cell_is(struct span cell, const char *word)
{
    return (size_t)(cell.end - cell.at) == strlen(word) &&
           strncasecmp(cell.at, word, strlen(word)) == 0;
}

static char separator_in(struct span line)
{
    line = span_trim(line);
    const char *separator = "\t;,| ";
    while (separator[1] && !memchr(line.at, *separator, (size_t)(line.end - line.at)))
        separator++;
    return *separator;
}

static int quoted_length(struct span text)
{
    return (int)fmin(QUOTED_LIMIT, (double)(text.end - text.at));
}

static struct ascii_column column_under(struct span heading)
{
    static const char *const times[] = {"Time", "Time (s)", "Time (sec)", "time_s"};
    struct ascii_column column = {.heading = heading};
    struct span rest = heading;
    if (span_channel(&rest, &column.channel)) {
        if (rest.at == rest.end)
            column.contents = COLUMN_SAMPLES;
        else if (cell_is(rest, FREQUENCY_COLUMN))
            column.contents = COLUMN_FREQUENCIES;
    }
    for (size_t i = 0; i < sizeof times / sizeof times[0]; i++)
        if (cell_is(heading, times[i]))
            column.contents = COLUMN_TIMES;
    return column;
}

bool ascii_table_open(struct ascii_table *table, struct span line)
{
    unsigned samples = 0, frequencies = 0;
    bool has_unknown = false;
    *table = (struct ascii_table){.separator = separator_in(line)};
    for (size_t i = 0; i < COLUMN_LIMIT && line.at < line.end; i++) {
        struct ascii_column *column = &table->columns[i];
        *column = column_under(take_cell(&line, table->separator));
        if (column->contents == COLUMN_SAMPLES || column->contents == COLUMN_FREQUENCIES) {
            unsigned *seen = column->contents == COLUMN_SAMPLES ? &samples : &frequencies;
            if (*seen & 1U << column->channel)
                column->contents = COLUMN_UNKNOWN;
            *seen |= 1U << column->channel;
        }
        if (column->heading.at < column->heading.end) {
            has_unknown |= column->contents == COLUMN_UNKNOWN;
            table->count = i + 1;
        }
    }
    table->has_frequencies = frequencies == samples;
    /* One name among other words may be a note, such as "Long Road". */
    return __builtin_popcount(samples) > (has_unknown ? 1 : 0);
}

bool ascii_is_row(struct span line)
{
    const char separator = separator_in(line);
    int numbers = 0;
    while (line.at < line.end) {
        struct span cell = take_cell(&line, separator);
        if (!isnan(span_number(&cell, true)) && cell.at == cell.end)
            numbers++;
        else if (cell.at < cell.end)
            return false;
    }
    return numbers >= BLAST_GEOPHONES;
}

static bool add_value(struct reading *reading, struct blast_trace *trace, double value)
{
    return blast_trace_add(trace, (float)value) ||
           FAIL(reading, "it has too many samples; the limit is %d a channel", BLAST_SAMPLE_LIMIT);
}

static bool read_sample(struct reading *reading, int channel, struct span cell)
{
    struct span rest = cell;
    double value = span_number(&rest, true);
    if (cell.at == cell.end)
        return FAIL(reading, "line %zu has no %s value; if the file is cut short, export it again",
                    reading->line_number, blast_channel_names[channel]);
    if (cell_is(cell, OVER_RANGE_MARK) || cell_is(cell, "-" OVER_RANGE_MARK))
        value = *cell.at == '-' ? -INFINITY : INFINITY;
    else if (rest.at != rest.end || !(fabs(value) < ASCII_VALUE_LIMIT))
        return FAIL(reading, "line %zu: \"%.*s\" is not a %s sample; export the event again",
                    reading->line_number, quoted_length(cell), cell.at,
                    blast_channel_names[channel]);
    return add_value(reading, &reading->event->traces[channel], value);
}

static bool read_frequency(struct reading *reading, int channel, struct span cell)
{
    const double frequency_hz = span_number(&cell, true);
    return add_value(reading, &reading->frequencies[channel],
                     frequency_hz > 0 && frequency_hz < ASCII_VALUE_LIMIT ? frequency_hz : NAN);
}

static bool read_row(struct reading *reading, struct span line)
{
    const struct ascii_table *table = reading->table;
    bool ok = true;
    for (size_t i = 0; ok && i < table->count; i++) {
        const struct ascii_column *column = &table->columns[i];
        const struct span cell = take_cell(&line, table->separator);
        if (column->contents == COLUMN_SAMPLES)
            ok = read_sample(reading, column->channel, cell);
        else if (column->contents == COLUMN_FREQUENCIES)
            ok = read_frequency(reading, column->channel, cell);
        else if (column->contents == COLUMN_UNKNOWN)
            reading->is_unread[i] |= cell.at < cell.end;
    }
    line = span_trim(line);
    if (!ok || line.at == line.end)
        return ok;
    reading->is_unread[COLUMN_LIMIT] = true;
    /* Decimal commas may have been taken for separators. */
    return table->separator != ',' ||
           FAIL(reading,
                "line %zu has more values than there are channels; save it with tabs between them",
                reading->line_number);
}

static void note_unread_columns(const struct reading *reading)
{
    bool has_unnamed = reading->is_unread[COLUMN_LIMIT];
    for (size_t i = 0; i < reading->table->count; i++) {
        const struct span heading = reading->table->columns[i].heading;
        if (reading->is_unread[i] && heading.at == heading.end)
            has_unnamed = true;
        else if (reading->is_unread[i])
            blast_remark(reading->event->unread, "The column \"%.*s\" is not understood.",
                         quoted_length(heading), heading.at);
    }
    if (has_unnamed)
        blast_remark(reading->event->unread, "Some values are in a column that has no name.");
}

bool ascii_table_read(const struct ascii_table *table, struct blast_event *event, const char *rows,
                      size_t line_number, char problem[static BLAST_REMARK_SIZE])
{
    struct reading reading = {.table = table, .event = event, .line_number = line_number};
    bool ok = true;
    reading.problem = problem;
    while (ok && *rows) {
        const struct span line = span_line(&rows);
        const struct span trimmed = span_trim(line);
        reading.line_number++;
        ok = trimmed.at == trimmed.end || read_row(&reading, line);
    }
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        if (event->kind == BLAST_HISTOGRAM)
            event->traces[channel].frequency_hz = reading.frequencies[channel].values;
        else
            blast_trace_clear(&reading.frequencies[channel]);
    }
    note_unread_columns(&reading);
    return ok &&
           (blast_event_length(event) > 0 ||
            FAIL(&reading, "it has no samples after the channel names; export the event again"));
}
