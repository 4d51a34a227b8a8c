/* Every recording in sight: those of the library, joined with those that the logger lists. */
#ifndef DEVICE_KART_SHELF_H
#define DEVICE_KART_SHELF_H

#include "src/device/hub.h"
#include "src/store/recordings.h"

struct kart_entry {
    struct recording recording;
    bool is_on_logger;
    bool is_doubted; /* its file has been touched since it was verified */
    bool is_marked;
};

struct kart_shelf {
    struct hub *hub;
    struct kart_entry *entries;
    size_t count, capacity;
    uint64_t version; /* moves with every change; after a reload, pointers to entries are stale */

    /* The logger's list, in its own order. */
    bool is_listed;
    int64_t listed_wall_us;
    uint32_t serial; /* 0 if unknown */
    struct recording *listed;
    size_t listed_count, skipped_count, new_count;
};

void kart_shelf_free(struct kart_shelf *shelf);

/* Reads the library again, which another pitwall may have added to. Marks are kept. */
bool kart_shelf_reload(struct kart_shelf *shelf, struct error *error);

/* Takes a logger's list as it came, tells the user of rows that are skipped, and reloads. */
bool kart_shelf_take_list(struct kart_shelf *shelf, uint32_t serial, const uint8_t *bytes,
                          size_t size, struct error *error);
void kart_shelf_forget_list(struct kart_shelf *shelf);

/* The entry that is on the logger under this name, or NULL. */
struct kart_entry *kart_shelf_named(const struct kart_shelf *shelf, const char *name);

/* Stores what a download has found out, and brings the entry up to date. */
bool kart_shelf_save(struct kart_shelf *shelf, struct recording *recording, struct error *error);

/* Whether the listed logger has been downloaded from before, or is the first that ever was. */
bool kart_shelf_knows_logger(const struct kart_shelf *shelf);

#endif
