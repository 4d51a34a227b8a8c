/* How long the loop is held, and how fast the Karts list scrolls, with a large library. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/screen.h"

enum {
    RECORDINGS = 5000,
    PRESSES = 50
};

/* Of this thread: a job's time does not count, nor that of other programs. */
static double busy_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* The logger still lists every one, which is the most work. */
static struct buffer fill_library(struct store *store)
{
    struct buffer list = {0};
    char path[PATH_SIZE];
    assert_true(store_begin(store, NULL));
    for (int i = 0; i < RECORDINGS; i++) {
        struct recording recording = {
            .size = 1, .laps = 9, .best_ms = 50000 + i, .state = RECORDING_WHOLE};
        const int minute = i * 37 % 60, second = i * 7 % 59;
        text_format(recording.name, sizeof recording.name, "a_%04d.xrz", i);
        text_format(recording.start, sizeof recording.start, "2026-01-25T13:%02d:%02d", minute,
                    second);
        recording.copy.path = scratch_write(path, recording.name, "x", 1);
        recording.copy.size = recording.size;
        assert_true(recordings_save(store, &recording, NULL));
        buffer_printf(&list, "%s,1,25/01/2026,13:%02d:%02d,9,2,%d,\r\n", recording.name, minute,
                      second, recording.best_ms);
    }
    assert_true(store_end(store, true, NULL));
    return list;
}

static void time_listing(struct rig *rig, const struct buffer *list)
{
    struct kart_catalog catalog = {.app = &rig->hub.app};
    double longest_ms = 0;
    const int64_t start_us = monotonic_us();
    /* The second takes the place of the first. */
    for (int round = 0; round < 2; round++) {
        double before_ms = busy_ms();
        kart_catalog_take_list(&catalog, 1, list->bytes, list->size, NULL, NULL);
        while (catalog.scan) {
            rig_turn(rig);
            longest_ms = fmax(longest_ms, busy_ms() - before_ms);
            before_ms = busy_ms();
        }
    }
    assert_true(catalog.entries.count == RECORDINGS && catalog.entries.new_count == 0);
    printf("Karts list of %d recordings: the loop is held for %.1f ms at most; joined in %.0f ms\n",
           RECORDINGS, longest_ms, (double)(monotonic_us() - start_us) / 2 / US_PER_MS);
    kart_catalog_free(&catalog);
}

static double time_key_ms(struct screen *screen, const char *keys, const char *pattern)
{
    const int64_t start_us = monotonic_us();
    screen_type(screen, keys);
    screen_expect(screen, pattern);
    return (double)(monotonic_us() - start_us) / US_PER_MS;
}

static void time_keys(const char *folder)
{
    char pattern[32];
    double scroll_ms = 0;
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--data", folder));
    time_key_ms(screen, PRESS_KARTS_PANE, "5000 recordings by date");
    time_key_ms(screen, PRESS_SORT PRESS_UP PRESS_UP, "name");
    const double sort_ms = time_key_ms(screen, PRESS_ENTER, "^ a_0000.xrz +on disk");
    for (int i = 1; i <= PRESSES; i++)
        scroll_ms += time_key_ms(screen, PRESS_NEXT_ROW,
                                 text_format(pattern, sizeof pattern, "^ a_%04d.xrz +on", i));
    printf("Karts list of %d recordings, key to screen: %.1f ms to scroll, %.1f ms to sort\n",
           RECORDINGS, scroll_ms / PRESSES, sort_ms);
    screen_quit(screen);
}

int main(void)
{
    void *state;
    assert_int_equal(rig_setup(&state), 0);
    struct rig *rig = state;
    struct buffer list = fill_library(rig->hub.app.store);
    time_listing(rig, &list);
    time_keys(rig->scratch);
    buffer_free(&list);
    return rig_teardown(&state);
}
