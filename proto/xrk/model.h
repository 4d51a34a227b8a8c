/* The names of AiM's loggers. */
#ifndef PROTO_XRK_MODEL_H
#define PROTO_XRK_MODEL_H

#include <stdint.h>

/* By the model id, which tells more, or else by the product code. NULL if neither is known. */
const char *aim_model_name(uint32_t model, uint32_t product);

#endif
