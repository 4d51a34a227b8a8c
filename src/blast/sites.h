/* A firm's sites, and which unit stood where and when. */
#ifndef BLAST_SITES_H
#define BLAST_SITES_H

#include "proto/blast/event.h"
#include "src/base/period.h"
#include "src/blast/limit_texts.h"
#include "src/blast/units.h"

enum {
    FIRM_NAME_SIZE = 128
};

/* How events are judged and shown. */
struct blast_choices {
    struct blast_limits limits;
    enum blast_units units;
    char firm[FIRM_NAME_SIZE];
    struct limit_texts texts; /* of those limits */
    unsigned flagged; /* a bit for each of them that was a flag, and so overrides a site's */
};

struct site {
    int64_t id;
    char name[SITE_NAME_SIZE];
    struct limit_texts texts;
    struct blast_limits limits; /* from those and the flags */
};

/* Those of one unit never overlap. */
struct deployment {
    size_t site; /* an index */
    char serial[BLAST_SERIAL_SIZE];
    struct period period; /* on the unit's clock */
};

/* Zeroed, there are none. */
struct sites {
    struct site *items; /* by name */
    size_t count, capacity;
    struct deployment *deployments; /* oldest first */
    size_t deployment_count, deployment_capacity;
};

/* These give NULL if there is none. */
const struct site *sites_named(const struct sites *sites, const char *name);
const struct deployment *sites_deployment(const struct sites *sites, const char *serial,
                                          int64_t time_s);
bool sites_have_unit(const struct sites *sites, const char *serial);

/* Those of the site where the unit stood, or else the general ones. */
struct blast_limits sites_limits(const struct sites *sites, const struct blast_choices *choices,
                                 const char *serial, int64_t time_s);
/* False for no time at all, and for that of a unit which has lost its clock. */
bool blast_time_is_known(int64_t time_s);

void sites_free(struct sites *sites);

#endif
