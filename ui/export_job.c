#include "ui/export_job.h"

#include "src/base/alloc.h"

struct export_run {
    struct hub *hub;
    struct export_job job;
    char *folder, *path;
    char contents[32];
    struct error problem;
};

static void write_export(void *context)
{
    struct export_run *run = context;
    run->path = run->job.write(run->job.source, run->folder, &run->problem);
    if (run->job.describe)
        run->job.describe(run->job.source, run->contents, sizeof run->contents);
    run->job.release(run->job.source);
}

static void on_written(void *context)
{
    struct export_run *run = context;
    if (run->path)
        hub_notice(run->hub, NOTICE_INFO, "Wrote %s%s%s", run->contents,
                   *run->contents ? " to " : "", run->path);
    else
        hub_notice(run->hub, NOTICE_WARNING, "Nothing was exported: %s", run->problem.text);
    free(run->folder);
    free(run->path);
    free(run);
}

void export_job_start(struct hub *hub, char *folder, struct export_job job)
{
    struct export_run *run = xcalloc(1, sizeof *run);
    run->hub = hub;
    run->job = job;
    run->folder = folder;
    hub_notice(hub, NOTICE_INFO, "Exporting to %s", folder);
    hub_run_job(hub, write_export, on_written, run);
}
