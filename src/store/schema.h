/* The store's tables, and the version that names their layout. */
#ifndef STORE_SCHEMA_H
#define STORE_SCHEMA_H

enum {
    SCHEMA_VERSION = 4
};

/* Entry N is the SQL that takes a store from version N to N + 1. A released one never changes. */
extern const char *const schema_steps[SCHEMA_VERSION];

#endif
