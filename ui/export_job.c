#include "ui/export_job.h"

#include "src/base/alloc.h"

struct export_run {
    struct app *app;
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
        app_notice(run->app, NOTICE_INFO, "Wrote %s%s%s", run->contents,
                   *run->contents ? " to " : "", run->path);
    else
        app_notice(run->app, NOTICE_WARNING, "Nothing was exported: %s", run->problem.text);
    free(run->folder);
    free(run->path);
    free(run);
}

void export_job_start(struct app *app, char *folder, struct export_job job)
{
    struct export_run *run = xcalloc(1, sizeof *run);
    run->app = app;
    run->job = job;
    run->folder = folder;
    app_notice(app, NOTICE_INFO, "Exporting to %s", folder);
    app_run_job(app, write_export, on_written, run);
}
