/* What all running code shares, under the console and the commands alike: the loop, the settings,
 * the store, and the ways to tell the user of news. */
#ifndef LIVE_APP_H
#define LIVE_APP_H

#include "src/link/capture.h"
#include "src/link/job_set.h"
#include "src/settings/settings.h"
#include "src/store/store.h"

/* What has changed; the console redraws only if it is showing that. */
enum topic {
    TOPIC_STATUS = 1 << 0, /* the status line, which always shows */
    TOPIC_RACE = 1 << 1,
    TOPIC_RANGE = 1 << 2,
    TOPIC_DEVICES = 1 << 3,
    TOPIC_KARTS = 1 << 4,
    TOPIC_BLAST = 1 << 5,
    TOPIC_URGENT = 1 << 6, /* with another: a crossing or a shot, which people are waiting for */
};

enum notice_level {
    NOTICE_INFO,
    NOTICE_WARNING
};

/* What the front end wants done. Zeroed, it suits a command that does one thing and ends. */
struct front_end {
    bool shows_devices;       /* their states and logs are on show, and so need no notices */
    bool shows_outcomes;      /* the end of a task or a link gets a notice; else the caller tells */
    bool looks_after_devices; /* one is listed when it appears, and looked for when it has left */
    bool runs_many_races; /* it takes up the last race and meeting, and goes on after a finish */
    bool may_destroy_unreadable; /* it can offer to, so each record gets every try first */
    double replay_speed;         /* unless the user gives one */
};

enum {
    WEB_URL_SIZE = 128
};

struct app {
    struct ev_loop *loop;
    struct settings *settings;
    struct store *store;
    struct capture *capture; /* NULL without --record */
    const char *config_path; /* NULL where nothing is to be remembered */
    struct front_end front_end;
    char web_url[WEB_URL_SIZE]; /* where the pages are served; or empty */
    bool web_is_local;          /* to this computer */
    bool is_demo;

    bool wants_bell;  /* the console rings it, and clears this */
    unsigned changed; /* topics; drivers set them, the console clears them */
    void (*on_notice)(void *context, enum notice_level level, const char *text);
    void *notice_context;
    struct job_set jobs;

    /* Each is made on first use, by the module that it is named after. */
    struct race_control *race_control;
    struct saver *saver;
    struct config_change *config_changes; /* remember.c's, oldest first */
};

/* A job that is finished even if the user quits meanwhile. */
void app_run_job(struct app *app, void (*work)(void *context), void (*done)(void *context),
                 void *context);

/* job_start() for a `done` that writes to the store: it waits out another program's lock. */
struct job *app_start_storing_job(struct app *app, void (*work)(void *context),
                                  void (*done)(void *context), void *context);

/* Tells the user: on the console's message line, or on stderr. */
PRINTF_LIKE(3, 4)
void app_notice(struct app *app, enum notice_level level, const char *format, ...);

#endif
