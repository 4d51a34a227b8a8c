/* The recordings in a simulated MyChron, and its list of them. */
#ifndef SIM_MYCHRON_MEMORY_H
#define SIM_MYCHRON_MEMORY_H

#include "proto/mychron/discovery.h"
#include "proto/mychron/list.h"
#include "src/base/buffer.h"
#include "src/base/error.h"

struct mychron_file {
    struct mychron_row row;
    char *path; /* NULL for one that is held in `bytes` */
    struct buffer bytes;
};

/* Zeroed, it is empty. The newest file is the last. */
struct mychron_memory {
    struct mychron_file *files;
    size_t count, capacity;
};

/* What the list says of it is worked out from the bytes, as far as they are a recording. */
struct mychron_file *mychron_memory_add(struct mychron_memory *memory, const char *name,
                                        const uint8_t *bytes, size_t size);

/* The .xrk, .xrz and .hrz files of a folder, or one file. They are never written or removed. */
bool mychron_memory_add_files(struct mychron_memory *memory, const char *path, struct error *error);

/* Makes up today's outings, the last of which has just ended. */
void mychron_memory_make_up(struct mychron_memory *memory, int count, uint64_t seed,
                            const struct mychron_answer *logger);

/* These are false if there is no such file. */
bool mychron_memory_read(const struct mychron_memory *memory, const char *name, struct buffer *out);
bool mychron_memory_delete(struct mychron_memory *memory, const char *name);

struct mychron_list_style {
    bool is_old;     /* with fewer columns, and NULs at the end */
    bool has_commas; /* in the driver's name and the logger's */
    bool is_stale;   /* each row has half its file's size */
};

void mychron_memory_list(const struct mychron_memory *memory, const char *logger_name,
                         const struct mychron_list_style *style, struct buffer *out);
void mychron_memory_free(struct mychron_memory *memory);

#endif
