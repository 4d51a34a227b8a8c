#include "tests/support/blast_events.h"

#include "src/base/text.h"
#include "tests/support/support.h"

#include <math.h>

const char imperial_export[] = "\"Event Type : Full Waveform\"\n"
                               "\"Serial Number : BE11529\"\n"
                               "\"Event Time : 15:20:17\"\n"
                               "\"Event Date : April 3, 2026\"\n"
                               "\"Geo Trigger Level : 0.050 in/s\"\n"
                               "\"Pre-trigger Length : -0.002 sec\"\n"
                               "\"Record Time : 0.006 sec\"\n"
                               "\"Sample Rate : 1024 sps\"\n"
                               "\"Units : in/s and dB(L)\"\n"
                               "\"Project: : Café pit : north\"\n"
                               "\"Version : not the firmware\"\n"
                               "\"User Name: : \"\n"
                               "\"Seis Loc: : Porch\"\n"
                               "\"Geo Range : 10.000 in/s\"\n"
                               "\"Tran PPV : 0.420 in/s\"\n"
                               "\"Vert PPV : 3.870 in/s\"\n"
                               "\"Long PPV : 0.495 in/s\"\n"
                               "\"MicL PSPL : 120.0 dB(L)\"\n"
                               "\"Monitor Log(s)\"\n"
                               "Apr 3 /26 15:00:00\tApr 3 /26 15:20:17\tEvent recorded.\n"
                               "\n"
                               "   Tran   \t   Vert   \t   Long   \t   MicL   \n"
                               "0.000     \t0.000     \t0.000     \t0.00      \n"
                               "0.000     \t0.000     \t0.000     \t81.94     \n"
                               "0.100     \t-1.000    \t0.100     \t-100.00   \n"
                               "0.420     \t-3.870    \t0.200     \t-120.00   \n"
                               "0.200     \t-2.000    \t0.495     \t-100.00   \n"
                               "0.100     \t-1.000    \t0.100     \t-81.94    \n"
                               "-0.100    \t0.500     \t-0.100    \t81.94     \n"
                               "0.000     \t0.000     \t0.000     \t0.00      \n";

char *made_export(const char *lines, const char *names, const char *peaks)
{
    char zeros[BLAST_NOTE_SIZE] = "0";
    for (const char *tab = peaks; (tab = strchr(tab, '\t')); tab++)
        text_append(zeros, sizeof zeros, "\t0");
    return xasprintf("Event Type : Full Waveform\nSerial Number : BE11529\nSample Rate : 1024 sps\n"
                     "Units : in/s and dB(L)\nGeo Range : 10.000 in/s\n%s\n\n%s\n%s\n%s\n%s\n",
                     lines, names, zeros, peaks, zeros);
}

void store_make_outdated(struct store *store)
{
    assert_true(store_run(store,
                          "UPDATE blast_event SET edition = 0, tran_mm_s = 1, vert_mm_s = 1,"
                          " long_mm_s = 1, level_mm_s = 1, verification = 0,"
                          " shares = zeroblob(length(shares))",
                          NULL, NULL));
}

void made_event_update(struct made_event *made)
{
    minimate_summary_write(made->summary_body, &made->summary);
    made->facts.summary = (struct event_bytes){made->summary_body, sizeof made->summary_body};
    made->facts.image = (struct event_bytes){made->image.bytes, made->image.size};
}

void made_event_open(struct made_event *made, const char *serial, struct blast_recipe recipe)
{
    struct blast_peaks peaks;
    recipe.key = recipe.key ? recipe.key : 0x01110000;
    recipe.time_s = recipe.time_s ? recipe.time_s : APRIL_3_S;
    *made = (struct made_event){.facts.key = recipe.key};
    blast_make(&recipe, &made->image, &peaks);
    text_copy(made->facts.serial, sizeof made->facts.serial, serial);
    made->summary = (struct minimate_summary){.time = minimate_time_at(recipe.time_s),
                                              .vector_sum_in_s = peaks.vector_sum_in_s,
                                              .microphone_psi = peaks.air_psi,
                                              .project = "North quarry"};
    memcpy(made->summary.peak_in_s, peaks.ground_in_s, sizeof peaks.ground_in_s);
    made_event_update(made);
}

void made_event_close(struct made_event *made)
{
    buffer_free(&made->image);
}

struct stored_event made_event_store(const struct made_event *made, struct store *store)
{
    struct stored_event event;
    struct error error;
    char *folder = store_path(store, "");
    const bool ok = events_write_file(folder, &made->facts, &event, &error) &&
                    events_insert(store, &event, &error);
    free(folder);
    if (!ok)
        fail_msg("%s", error.text);
    return event;
}

void made_twins_store(struct store *store, double ppv_in_s)
{
    struct made_event made;
    made_event_open(&made, "BE11529", (struct blast_recipe){.ppv_in_s = ppv_in_s, .record_s = 1});
    made_event_store(&made, store);
    made.image.bytes[made.image.size - 1] ^= 1;
    const struct stored_event twin = made_event_store(&made, store);
    assert_true(events_note_proven(store, &twin, NULL));
    made_event_close(&made);
}

struct blast_choices choices_for(enum blast_standard standard, enum blast_structure structure)
{
    return (struct blast_choices){
        .limits = blast_limits_for(&(struct limit_choice){.standard = standard,
                                                          .structure = structure,
                                                          .site_mm_s = NAN,
                                                          .air_db = NAN,
                                                          .distance_ft = NAN})};
}

char *made_event_write_binary(char path[static PATH_SIZE], const char *name,
                              const struct made_event *made)
{
    static const char prefix[] = "\x10\x00\x01\x80\x00\x00Instantel\x00\x07\x2c";
    struct buffer file = {0};
    buffer_append(&file, prefix, sizeof prefix - 1);
    buffer_append(&file, made->image.bytes, made->image.size);
    scratch_write(path, name, file.bytes, file.size);
    buffer_free(&file);
    return path;
}

void store_blast(const char *serial, int days, double ppv_in_s)
{
    char folder[PATH_SIZE];
    struct made_event made;
    struct store *store = store_open(scratch_path(folder, ".local/share/pitwall"), NULL);
    assert_non_null(store);
    made_event_open(&made, serial,
                    (struct blast_recipe){.seed = 1,
                                          .time_s = APRIL_3_S + days * DAY_S,
                                          .ppv_in_s = ppv_in_s,
                                          .ground_hz = 20,
                                          .record_s = 1});
    made_event_store(&made, store);
    made_event_close(&made);
    store_close(store);
}
