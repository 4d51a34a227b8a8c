#include "src/live/app.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "src/base/text.h"
#include "src/link/job.h"

void app_notice(struct app *app, enum notice_level level, const char *format, ...)
{
    char raw[ERROR_SIZE];
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(raw, sizeof raw, format, arguments);
    va_end(arguments);
    text_clean(text, sizeof text, raw, strlen(raw));
    if (app->on_notice)
        app->on_notice(app->notice_context, level, text);
    else
        fprintf(stderr, "pitwall: %s\n", text);
}

void app_run_job(struct app *app, void (*work)(void *context), void (*done)(void *context),
                 void *context)
{
    job_set_start(&app->jobs, app->loop, work, done, context);
}

static bool is_locked(void *store)
{
    return store_is_locked(store);
}

struct job *app_start_storing_job(struct app *app, void (*work)(void *context),
                                  void (*done)(void *context), void *context)
{
    struct job *job = job_start(app->loop, work, done, context);
    job_postpone_while(job, is_locked, app->store);
    return job;
}
