/* pitwall backup: a verified copy of the store. */
#include "src/cli/commands.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/cli/meter.h"
#include "src/store/backup.h"

struct showing {
    struct meter meter;
    struct progress progress;
};

static void show_progress(void *context, const struct backup *backup)
{
    struct showing *showing = context;
    if (progress_update(&showing->progress, backup->bytes, monotonic_us()))
        meter_show(&showing->meter, &showing->progress);
}

static void show_flaw(void *context, const char *problem)
{
    meter_show(&((struct showing *)context)->meter, NULL);
    command_fail(STATUS_FAILED, "%s", problem);
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *folder = invocation->operands[0];
    char *data_folder = command_data_folder(invocation->app);
    struct showing showing = {0};
    struct backup backup = {.copied = show_progress, .flawed = show_flaw, .context = &showing};
    struct error error;
    char size[32];
    progress_start(&showing.progress, "copying", 0, monotonic_us());
    const bool is_made = store_back_up(data_folder, folder, &backup, &error);
    meter_show(&showing.meter, NULL);
    free(data_folder);
    if (!is_made)
        return command_fail(STATUS_FAILED, "%s", error.text);

    if (invocation->json)
        json_write_line(stdout, json_pack("{sosIsIsb}", "folder", json_text(folder), "files",
                                          (json_int_t)backup.files, "bytes",
                                          (json_int_t)backup.bytes, "verified", backup.flaws == 0));
    else if (backup.flaws == 0)
        printf("Copied and verified %" PRIu64 " file%s, %s. Open the copy with --data.\n",
               backup.files, plural(backup.files), format_size(size, sizeof size, backup.bytes));
    return backup.flaws == 0
               ? STATUS_OK
               : command_fail(STATUS_FAILED,
                              "the backup is not whole; all but the files above is in %s", folder);
}

const struct command backup_command = {
    .name = "backup",
    .usage = "DIR",
    .summary = "Copy the store to a new folder, and verify the copy",
    .remarks = "Other pitwalls can go on working meanwhile. To use the copy, give it to --data.",
    .examples = "backup /media/stick/pitwall-2026-12-20",
    .store = OPENS_STORE_ITSELF,
    .verbs = (const struct verb[]){{.name = "", .usage = "DIR", .fewest = 1, .most = 1, .run = run},
                                   {0}},
};
