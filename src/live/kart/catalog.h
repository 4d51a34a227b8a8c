/* Every recording in sight: those of the library, joined with those that the logger lists. The
 * joining is done in the background, and until it is over the shelf stays as it was. */
#ifndef LIVE_KART_CATALOG_H
#define LIVE_KART_CATALOG_H

#include "src/device/hub.h"
#include "src/live/kart/catalog_scan.h"

/* `problem` is NULL if the list is now on the shelf. */
typedef void kart_shelved_fn(void *context, const struct error *problem);

struct kart_shelf {
    struct hub *hub;
    struct kart_stock stock;
    uint64_t version; /* moves with every change, which leaves pointers to entries stale */
    bool is_listed;
    int64_t listed_wall_us;
    uint32_t serial; /* of the listed logger; 0 if unknown */
    enum mychron_list_shape shape;

    /* The latest list, as it came. */
    struct buffer list;
    uint32_t list_serial;
    bool list_is_fresh;       /* it is not on the shelf yet */
    bool awaits_store;        /* set before taking a list whose `shelved` must write to it */
    kart_shelved_fn *shelved; /* may be cleared, by one who has lost interest */
    void *context;

    struct kart_survey *survey; /* NULL unless one is under way */
    struct job *job;
};

void kart_shelf_free(struct kart_shelf *shelf);

/* Reads the library again, which another pitwall may have added to. Marks are kept. */
void kart_shelf_reload(struct kart_shelf *shelf);

/* The same with a logger's new list; tells the user of rows that are skipped. `shelved` is called
 * later, and may be NULL. */
void kart_shelf_take_list(struct kart_shelf *shelf, uint32_t serial, const uint8_t *bytes,
                          size_t size, kart_shelved_fn *shelved, void *context);
void kart_shelf_forget_list(struct kart_shelf *shelf);

/* Blocks until the shelf is up to date. */
void kart_shelf_wait(struct kart_shelf *shelf);

/* The entry that is on the logger under this name, or NULL. */
struct kart_entry *kart_shelf_named(const struct kart_shelf *shelf, const char *name);

/* These store what a download or an erase has found out, and bring the entry up to date. */
bool kart_shelf_save(struct kart_shelf *shelf, struct recording *recording, struct error *error);
bool kart_shelf_mark_erased(struct kart_shelf *shelf, const char *name, const char *file,
                            struct error *error);

/* Whether the listed logger has been downloaded from before, or is the first that ever was. */
bool kart_shelf_knows_logger(const struct kart_shelf *shelf);

#endif
