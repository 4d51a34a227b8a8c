#include "src/blast/sites.h"

#include <stdlib.h>
#include <strings.h>

#include "proto/minimate/timestamp.h"

const struct site *sites_named(const struct sites *sites, const char *name)
{
    for (size_t i = 0; i < sites->count; i++)
        if (strcasecmp(sites->items[i].name, name) == 0)
            return &sites->items[i];
    return NULL;
}

const struct deployment *sites_deployment(const struct sites *sites, const char *serial,
                                          int64_t time_s)
{
    for (size_t i = 0; i < sites->deployment_count; i++)
        if (period_has(&sites->deployments[i].period, time_s) &&
            strcasecmp(sites->deployments[i].serial, serial) == 0)
            return &sites->deployments[i];
    return NULL;
}

bool sites_have_unit(const struct sites *sites, const char *serial)
{
    for (size_t i = 0; i < sites->deployment_count; i++)
        if (strcasecmp(sites->deployments[i].serial, serial) == 0)
            return true;
    return false;
}

bool blast_time_is_known(int64_t time_s)
{
    return minimate_time_at(time_s).year > MINIMATE_RESET_YEAR;
}

struct blast_limits sites_limits(const struct sites *sites, const struct blast_choices *choices,
                                 const char *serial, int64_t time_s)
{
    const struct deployment *deployment = sites_deployment(sites, serial, time_s);
    struct blast_limits limits =
        deployment ? sites->items[deployment->site].limits : choices->limits;
    limits.site_is_unknown = !deployment && !(choices->flagged & 1U << LIMIT_STANDARD) &&
                             !blast_time_is_known(time_s) && sites_have_unit(sites, serial);
    return limits;
}

void sites_free(struct sites *sites)
{
    free(sites->items);
    free(sites->deployments);
    *sites = (struct sites){0};
}
