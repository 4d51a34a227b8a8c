/* Made-up seismograph events: as a download leaves them, and as Blastware exports them. */
#ifndef TESTS_BLAST_EVENTS_H
#define TESTS_BLAST_EVENTS_H

#include <math.h>

#include "proto/minimate/record.h"
#include "src/blast/report.h"
#include "src/sim/blast_maker.h"
#include "src/store/events.h"
#include "tests/support/support.h"

#define APRIL_3_S INT64_C(1775229617) /* 2026-04-03 15:20:17 */
#define DAY_S INT64_C(86400)

/* The facts point into the rest, so it must stay where it is. */
struct made_event {
    struct event_facts facts;
    struct buffer image;
    struct minimate_summary summary;
    uint8_t summary_body[MINIMATE_SUMMARY_SIZE];
};

/* The key and the time default to the first key and 3 April. */
void made_event_open(struct made_event *made, const char *serial, struct blast_recipe recipe);
void made_event_close(struct made_event *made);

/* After a change to the summary or to the image. */
void made_event_update(struct made_event *made);

/* Writes its file and its row. */
struct stored_event made_event_store(const struct made_event *made, struct store *store);

/* Stores an event, and then a proven twin that contradicts it. */
void made_twins_store(struct store *store, double ppv_in_s);

struct blast_choices choices_for(enum blast_standard standard, enum blast_structure structure);

/* An export in in/s with a microphone, a monitor log and renamed notes: eight samples of one
 * 128 Hz wave. */
extern const char imperial_export[];

/* An export in in/s and dB(L) of three rows: zeros, the peaks, zeros. `lines` are further lines of
 * its header, and tabs separate the names and the peaks. For free(). */
char *made_export(const char *lines, const char *names, const char *peaks);

/* Makes every row look as if an older edition had found it quiet and sound. */
void store_make_outdated(struct store *store);

#define assert_near(actual, expected, tolerance)                                \
    do {                                                                        \
        if (!(fabs((double)(actual) - (expected)) <= (tolerance)))              \
            fail_msg("%.9g is not %.9g", (double)(actual), (double)(expected)); \
    } while (0)

/* Writes it as Blastware would, under that name in the scratch folder. Returns `path`. */
char *made_event_write_binary(char path[static PATH_SIZE], const char *name,
                              const struct made_event *made);
/* Stores a short event of that PPV, so many days after 3 April, in the scratch folder's store. */
void store_blast(const char *serial, int days, double ppv_in_s);

#endif
