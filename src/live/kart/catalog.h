/* Every recording in sight: those of the library, joined with those that the logger lists. The
 * joining is done in the background, and until it is over the catalog stays as it was. */
#ifndef LIVE_KART_CATALOG_H
#define LIVE_KART_CATALOG_H

#include "src/live/app.h"
#include "src/live/kart/catalog_scan.h"

/* `problem` is NULL if the list is now in the catalog. */
typedef void kart_joined_fn(void *context, const struct error *problem);

struct kart_catalog {
    struct app *app;
    struct kart_entries entries;
    uint64_t version; /* moves with every change, which leaves pointers to entries stale */
    bool is_listed;
    int64_t listed_wall_us;
    uint32_t serial; /* of the listed logger; 0 if unknown */
    enum mychron_list_shape shape;

    /* The latest list, as it came. */
    struct buffer list;
    uint32_t list_serial;
    bool list_is_fresh;     /* it is not in the catalog yet */
    bool awaits_store;      /* set before taking a list whose `joined` must write to it */
    kart_joined_fn *joined; /* may be cleared, by one who has lost interest */
    void *context;

    struct kart_scan *scan; /* NULL unless one is under way */
    struct job *job;
};

void kart_catalog_free(struct kart_catalog *catalog);

/* Reads the library again, which another pitwall may have added to. Marks are kept. */
void kart_catalog_reload(struct kart_catalog *catalog);

/* The same with a logger's new list; tells the user of rows that are skipped. `joined` is called
 * later, and may be NULL. */
void kart_catalog_take_list(struct kart_catalog *catalog, uint32_t serial, const uint8_t *bytes,
                            size_t size, kart_joined_fn *joined, void *context);
void kart_catalog_forget_list(struct kart_catalog *catalog);

/* Blocks until the catalog is up to date. */
void kart_catalog_wait(struct kart_catalog *catalog);

/* The entry that is on the logger under this name, or NULL. */
struct kart_entry *kart_catalog_named(const struct kart_catalog *catalog, const char *name);

/* These store what a download or an erase has found out, and bring the entry up to date. */
bool kart_catalog_save(struct kart_catalog *catalog, struct recording *recording,
                       struct error *error);
bool kart_catalog_mark_erased(struct kart_catalog *catalog, const char *name, const char *file,
                              struct error *error);

/* Whether the listed logger has been downloaded from before, or is the first that ever was. */
bool kart_catalog_knows_logger(const struct kart_catalog *catalog);

/* The names on the logger that have a verified copy, and if asked those that are unreadable. They
 * lie in the same block as the list, which is for free(). */
char **kart_catalog_downloaded(const struct kart_catalog *catalog, bool with_unreadable,
                               size_t *count);

#endif
