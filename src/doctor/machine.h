/* The checks of this computer: its ports, disk, store, clock and terminal. They wait for the disk.
 */
#ifndef DOCTOR_MACHINE_H
#define DOCTOR_MACHINE_H

#include "src/doctor/checks.h"
#include "src/settings/settings.h"

/* `root` is where /proc and /run are: empty, except in a test. No port is opened, since that
 * can wake or reset what is on it. */
void machine_check_ports(struct checks *checks, const struct settings *settings, const char *root);
void machine_check_store(struct checks *checks, const char *data_folder);
void machine_check_terminal(struct checks *checks);

#endif
