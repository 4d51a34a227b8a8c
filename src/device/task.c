#include "src/device/task.h"

#include <stdarg.h>

#include "src/base/clock.h"
#include "src/base/text.h"

static void note_change(const struct task *task)
{
    task->app->changed |= task->topic | TOPIC_STATUS;
}

void task_init(struct task *task, struct app *app, unsigned topic, void (*cancel)(void *context),
               void *context)
{
    *task = (struct task){.app = app, .topic = topic, .cancel = cancel, .context = context};
}

void task_free(struct task *task)
{
    record_list_free(&task->erased);
}

void task_begin(struct task *task, int kind)
{
    task->kind = kind;
    note_change(task);
}

void task_doing(struct task *task, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(task->doing, sizeof task->doing, format, arguments);
    va_end(arguments);
    note_change(task);
}

void task_set_done_bytes(struct task *task, uint64_t done_bytes)
{
    if (progress_update(&task->progress, done_bytes, monotonic_us()))
        note_change(task);
}

void task_end(struct task *task, bool succeeded, const char *outcome)
{
    task->ended++;
    task->last_kind = task->kind;
    task->succeeded = succeeded;
    error_set(&task->outcome, "%s", outcome);
    task->kind = TASK_IDLE;
    task->doing[0] = '\0';
    task->delay = NULL;
    task->progress = (struct progress){0};
    note_change(task);
}

void task_keep_erased(struct task *task, struct record_list *erased)
{
    record_list_free(&task->erased);
    task->erased = *erased;
    *erased = (struct record_list){0};
}

void task_cancel(struct task *task)
{
    if (task->kind != TASK_IDLE)
        task->cancel(task->context);
}

void task_describe(const struct task *task, char *out, size_t size)
{
    char text[PROGRESS_TEXT_SIZE];
    if (task->kind != TASK_IDLE)
        text_append(out, size, "  %s",
                    task->progress.is_active ? progress_text(text, &task->progress) : task->doing);
}
