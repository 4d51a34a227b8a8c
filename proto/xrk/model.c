#include "proto/xrk/model.h"

#include <stddef.h>

struct named {
    uint32_t number;
    const char *name;
};

static const char *name_of(const struct named *list, uint32_t number)
{
    while (list->name && list->number != number)
        list++;
    return list->name;
}

const char *aim_model_name(uint32_t model, uint32_t product)
{
    static const struct named models[] = {{773, "MyChron 5"},
                                          {822, "MyChron 5S"},
                                          {813, "MyChron 5S 2T"},
                                          {720, "MyChron 6"},
                                          {793, "MXm"},
                                          {649, "MXP 1.3"},
                                          {0}};
    static const struct named products[] = {
        {430, "MyChron 5"}, {432, "MyChron 5S"}, {437, "MyChron 6"}, {510, "Solo 2 DL"}, {0}};
    return name_of(models, model) ? name_of(models, model) : name_of(products, product);
}
