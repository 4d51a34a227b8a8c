/* How the commands print a MyChron's recordings and answers, as text or as JSON. */
#ifndef CLI_MYCHRON_PRINT_H
#define CLI_MYCHRON_PRINT_H

#include "src/device/mychron/driver.h"
#include "src/device/mychron/finder.h"

/* One line of text, without its end. */
void print_recording(const struct recording *recording);

void print_logger_list(const struct kart_catalog *catalog, bool json);
void print_found_loggers(const struct mychron_finder *finder, bool json);

/* Those that were there already are left out, unless the user named them. */
void print_fetches(const struct mychron_results *results, bool were_named, bool json);

void print_logger_info(const struct mychron_info *info, bool json);
void print_live_values(const struct mychron_live *live, bool json);

#endif
