/* The limits that events are judged by, and the units that they are shown in. */
#ifndef SETTINGS_BLAST_H
#define SETTINGS_BLAST_H

#include "src/blast/report.h"
#include "src/settings/settings.h"

extern const struct setting_group blast_settings;

void blast_settings_add(struct settings *settings);

/* Fails if the limits do not go together; the choices can still be used, and then leave every event
 * undecided. */
bool blast_choices_read(struct blast_choices *choices, const struct settings *settings,
                        struct error *error);

#endif
