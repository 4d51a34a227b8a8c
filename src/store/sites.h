/* The sites, and the deployments of units to them. */
#ifndef STORE_SITES_H
#define STORE_SITES_H

#include "src/blast/sites.h"
#include "src/store/store.h"

/* Replaces the contents, but only on success. The flags among the choices override each site's
 * limits. */
bool sites_load(struct store *store, const struct blast_choices *choices, struct sites *sites,
                struct error *error);

/* Adds a site whose id is 0, and updates any other. Refuses a name that is taken, and limits that
 * cannot be used. */
bool site_save(struct store *store, int64_t id, const char *name, const struct limit_texts *texts,
               struct error *error);
/* With its deployments. Their events go back to the general limits. */
bool site_remove(struct store *store, int64_t id, struct error *error);

/* For that period the unit is at this site, or with 0 at none, whatever was said before. A serial
 * that is only a number gets the "BE" of a MiniMate Plus. */
bool site_deploy(struct store *store, int64_t id, const char *serial, const char *since,
                 const char *until, struct error *error);

#endif
