/* What a data folder holds after a mishap. */
#ifndef TESTS_FAULTS_STORE_CHECKS_H
#define TESTS_FAULTS_STORE_CHECKS_H

#include "tests/faults/faulty_device.h"

#include <sqlite3.h>

struct findings {
    size_t copies, drafts; /* files */
    size_t rows;           /* records that the database lists */
    size_t erasures, unconfirmed;
};

/* Fails unless the store opens and is sound, every named file and every row is a whole record of
 * the device's, and every record that the device has lost is on disk. */
struct findings check_store(const struct faulty_device *faulty, const char *data);

/* Also fails unless each record is there exactly once, and nothing else is. */
void assert_all_copied(const struct faulty_device *faulty, const char *data);

/* The first figure of a query, which must be a literal, on a store that must be sound. */
int64_t stored_figure(const char *data, const char *sql);

/* As another program would, on the store in the scratch folder. Closing it lets go. */
sqlite3 *take_write_lock(void);

/* Makes a data folder in the scratch folder, with a copy of each of a device's records. */
char *downloaded_folder(char out[static PATH_SIZE], enum faulty_kind kind, const char *name);

/* Runs a line of sh on $1 and $2, and expects success. */
void run_shell(const char *line, const char *first, const char *second);

/* Expects this status, and `message` on stderr unless that is NULL. Frees the outcome. */
void assert_ended(struct outcome outcome, int status, const char *message);

/* Starts `pitwall minimate --call-home` or the like, and waits for `announcement` and the address
 * after it, on either stream. program_end() collects it. */
struct server start_listener(const char *const *arguments, const char *announcement);

/* Waits until the program that program_begin() started has printed `part`. For buffer_free(). */
struct buffer await_output(const char *part);

size_t count_occurrences(const char *text, const char *part);

#endif
