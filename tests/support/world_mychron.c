#include "tests/support/world_mychron.h"

#include "src/base/text.h"

enum {
    CHUNK_SIZE = 1000,
    FILE_SIZE = 2500
};

struct mychron_logger *logger_new(unsigned kart)
{
    struct mychron_logger *logger = xcalloc(1, sizeof *logger);
    logger->self.identity = (struct mychron_identity){437, 35000000 + kart, {2, 36, 55}};
    logger->chunk_size = CHUNK_SIZE;
    logger->random = &logger->fault.random;
    logger->send = world_reply;
    logger->hang_up = world_hang_up;
    for (unsigned i = 1; i <= LOGGER_FILES; i++) {
        char name[MYCHRON_NAME_SIZE];
        struct buffer bytes = awkward_file(FILE_SIZE + i, 100 * kart + i);
        struct mychron_file *file =
            mychron_memory_add(&logger->memory, text_format(name, sizeof name, "a_%04u.xrz", i),
                               bytes.bytes, i < LOGGER_FILES ? bytes.size : bytes.size / 2);
        text_format(file->row.start, sizeof file->row.start, "2026-03-01T1%u:0%u:00", i, kart);
        text_copy(file->row.driver, sizeof file->row.driver, "Driver 1");
        text_copy(file->row.track, sizeof file->row.track, "Ring");
        buffer_free(&bytes);
    }
    return logger;
}

void logger_free(struct mychron_logger *logger)
{
    if (logger)
        mychron_logger_free(logger);
    free(logger);
}

static void connect_logger(void *logger, int64_t now_us)
{
    mychron_logger_connect(logger, now_us);
}

static void feed_logger(void *logger, const uint8_t *bytes, size_t size, int64_t now_us)
{
    mychron_logger_receive(logger, bytes, size, now_us);
}

static void answer_probe(void *logger, struct wire_writer *answer)
{
    const struct mychron_answer self = mychron_logger_answer(logger);
    mychron_put_answer(answer, &self);
}

struct far_end logger_far_end(struct mychron_logger *logger)
{
    return (struct far_end){logger, connect_logger, feed_logger, answer_probe};
}

bool logger_begin_erase(struct device *device, const char *const *names,
                        enum erase_override override, struct error *error)
{
    struct erase_plan plan;
    size_t count = 0;
    while (names[count])
        count++;
    const bool ok = mychron_plan_erase(device, names, count, &plan, error);
    plan.override = override;
    assert_true(!ok || mychron_erase(device, &plan, NULL));
    erase_plan_free(&plan);
    return ok;
}
