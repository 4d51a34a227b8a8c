/* What a data folder holds after a mishap. */
#ifndef TESTS_INQUEST_H
#define TESTS_INQUEST_H

#include "tests/faults/station.h"

#include <sqlite3.h>

struct findings {
    size_t copies, drafts; /* files */
    size_t rows;           /* records that the database lists */
    size_t erasures, unconfirmed;
};

/* Fails unless the store opens and is sound, every named file and every row is a whole record of
 * the station's, and every record that the station has lost is on disk. */
struct findings inquest(const struct station *station, const char *data);

/* Also fails unless each record is there exactly once, and nothing else is. */
void assert_all_copied(const struct station *station, const char *data);

/* The first figure of a query, which must be a literal, on a store that must be sound. */
int64_t stored_figure(const char *data, const char *sql);

/* As another program would, on the store in the scratch folder. Closing it lets go. */
sqlite3 *take_write_lock(void);

/* Makes a data folder in the scratch folder, with a copy of each of a recorder's records. */
char *downloaded_folder(char out[static PATH_SIZE], enum station_kind kind, const char *name);

/* Runs a line of sh on $1 and $2, and expects success. */
void run_shell(const char *line, const char *first, const char *second);

/* Expects this status, and `message` on stderr. Frees the outcome. */
void assert_ended(struct outcome outcome, int status, const char *message);

/* Starts `pitwall minimate --call-home` or the like, and waits for `announcement` and the address
 * after it, on either stream. program_end() collects it. */
struct server start_listener(const char *const *arguments, const char *announcement);

/* Waits until the program that program_begin() started has printed `part`. For buffer_free(). */
struct buffer await_output(const char *part);

size_t count_occurrences(const char *text, const char *part);

#endif
