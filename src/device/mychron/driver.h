/* The driver of an AiM MyChron: what the Karts pane and `pitwall mychron` ask of it. It works at
 * one task at a time, and tells the user how each ended. */
#ifndef DEVICE_MYCHRON_DRIVER_H
#define DEVICE_MYCHRON_DRIVER_H

#include "proto/mychron/discovery.h"
#include "src/device/mychron/download.h"
#include "src/device/mychron/erase.h"
#include "src/device/mychron/queries.h"
#include "src/live/kart/catalog.h"

extern const struct driver mychron_driver;
extern const struct setting_group mychron_settings;

/* All of these take the hub's MyChron device, connected or not. */
const struct mychron_results *mychron_results(const struct device *device);
struct kart_catalog *mychron_catalog(const struct device *device);

/* As it answers the keepalive; zeroed if it does not. */
const struct mychron_answer *mychron_logger(const struct device *device);

/* Starts a task, and fails if there is no logger or it is at another. */
bool mychron_refresh(struct device *device, struct error *error);

#endif
