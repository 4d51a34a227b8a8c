#include "src/web/mhd.h"

#include <dlfcn.h>

#define LIBRARY_NAME "libmicrohttpd.so.12"

static void *find(void *library, const char *name, bool *has_all)
{
    void *function = dlsym(library, name);
    *has_all &= function != NULL;
    return function;
}

bool mhd_load(struct mhd *mhd, struct error *error)
{
    void *library = dlopen(LIBRARY_NAME, RTLD_NOW);
    bool has_all = true;
    if (!library)
        return fail_with(error, "%s; install libmicrohttpd", dlerror());
#define FIND(name) mhd->name = find(library, "MHD_" #name, &has_all);
    MHD_FUNCTIONS(FIND)
    return has_all || fail_with(error, LIBRARY_NAME " is too old; upgrade it");
}
