#include "src/device/record_list.h"

#include "src/base/text.h"

struct listed_record *record_list_add(struct record_list *list, const char *name, const char *place,
                                      const char *identity)
{
    list->records = xgrow(list->records, &list->capacity, list->count + 1, sizeof *list->records);
    struct listed_record *record = &list->records[list->count++];
    *record = (struct listed_record){0};
    text_clean(record->name, sizeof record->name, name, strlen(name));
    text_copy(record->place, sizeof record->place, place);
    text_copy(record->identity, sizeof record->identity, identity);
    return record;
}

void record_list_add_gap(struct record_list *list, const char *figures)
{
    struct listed_record *gap = record_list_add(list, "whatever the list lacks", "", figures);
    text_copy(gap->note, sizeof gap->note, figures);
    gap->proof = PROOF_UNREADABLE;
    list->is_partial = true;
}

bool record_is_gap(const struct listed_record *record)
{
    return !*record->place;
}

static int by_place(const void *left, const void *right)
{
    return strcmp(((const struct listed_record *)left)->place,
                  ((const struct listed_record *)right)->place);
}

void record_list_sort(struct record_list *list)
{
    if (list->count > 0)
        qsort(list->records, list->count, sizeof *list->records, by_place);
}

static int is_at(const void *place, const void *record)
{
    return strcmp(place, ((const struct listed_record *)record)->place);
}

const struct listed_record *record_list_find(const struct record_list *list, const char *place)
{
    return list->count > 0
               ? bsearch(place, list->records, list->count, sizeof *list->records, is_at)
               : NULL;
}

void record_set_copy(struct listed_record *record, const struct copy *copy)
{
    free(record->copy.path);
    record->copy = copy->path ? *copy : (struct copy){0};
    record->copy.path = copy->path ? xstrdup(copy->path) : NULL;
}

const char *record_list_serial(const struct record_list *list)
{
    return *list->serial ? list->serial : ERASURE_NO_SERIAL;
}

void record_list_free(struct record_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->records[i].copy.path);
    free(list->records);
    *list = (struct record_list){0};
}

size_t record_list_count(const struct record_list *list, enum erasure_outcome outcome)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->records[i].outcome == outcome;
    return count;
}
