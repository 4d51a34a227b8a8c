#include "src/sim/minimate_unit.h"

#include "proto/minimate/image.h"
#include "proto/minimate/status.h"
#include "src/base/clock.h"

enum {
    LOOSE_BYTES = 300,
    ASTRAY_AT = 0x600 /* from the start of an event */
};

void unit_init(struct simulated_unit *unit, const char *serial)
{
    memory_init(&unit->memory, serial);
    unit->settings[1] = sizeof unit->settings;
    unit->settings[75] = 60;
    unit->settings[83] = 10;
    unit->settings[85] = 30;
}

void unit_connect(struct simulated_unit *unit)
{
    minimate_splitter_reset(&unit->splitter);
    unit->is_awake = unit->is_wedged = unit->missed_read = unit->is_read_open = false;
    unit->current_key = 0;
    unit->arming = UNARMED;
    unit->erasing = NOT_ERASING;
}

int64_t unit_clock_s(const struct simulated_unit *unit, int64_t now_us)
{
    return unit->clock_at_zero_s + now_us / US_PER_S;
}

static bool unit_is_listening(const struct simulated_unit *unit, int64_t now_us)
{
    return unit->is_monitoring && now_us >= unit->monitoring_from_us;
}

static void send_frame(struct simulated_unit *unit, struct minimate_frame reply)
{
    const enum fault_kind fault = fault_count_reply(&unit->fault);
    uint8_t body[MINIMATE_PIECE_MAX];
    uint8_t wire[1 + MINIMATE_WIRE_MAX];
    struct wire_writer writer = wire_writer(wire, sizeof wire);
    if (fault == FAULT_CHANGE && reply.size > 0 && reply.size <= sizeof body) {
        reply.body = memcpy(body, reply.body, reply.size);
        fault_change(&unit->fault, body, reply.size);
    } else if (fault == FAULT_CHANGE) {
        fault_change(&unit->fault, (uint8_t *)&reply.address, sizeof reply.address);
    }
    wire_put(&writer, minimate_wake, !unit_has(unit, UNIT_BARE_REPLIES));
    minimate_frame_write(&writer, &reply);
    if (fault == FAULT_HANG_UP)
        unit->hang_up(unit->context);
    for (int i = 0; i < fault_times_sent(fault); i++) {
        unit->bytes_out += writer.size;
        unit->send(unit->context, wire, writer.size);
    }
}

void unit_reply(struct simulated_unit *unit, const struct minimate_frame *request,
                const uint8_t *body, size_t size)
{
    const bool is_terse = unit_has(unit, UNIT_TERSE);
    send_frame(unit, (struct minimate_frame){.is_reply = true,
                                             .command = request->command,
                                             .length = (uint16_t)size,
                                             .address = is_terse ? 0 : request->address,
                                             .selector = is_terse ? 0 : request->selector,
                                             .body = body,
                                             .size = size});
}

/* Answers either step of a read. */
static bool serve(struct simulated_unit *unit, const struct minimate_frame *request,
                  const uint8_t *object, size_t size)
{
    if (request->length == 0) {
        struct minimate_frame probe = *request;
        probe.address = unit_has(unit, UNIT_LOW_BYTE_LENGTHS) ? (uint8_t)size : (uint32_t)size;
        unit_reply(unit, &probe, NULL, 0);
        return true;
    }
    if (request->address >= size)
        return false;
    size -= request->address;
    unit_reply(unit, request, object + request->address,
               size < request->length ? size : request->length);
    return true;
}

static void write_status(const struct simulated_unit *unit, struct wire_writer *body)
{
    wire_put_be(body, unit_is_listening(unit, unit->now_us) ? 2 : 0, 2);
    minimate_time_write(body, minimate_time_at(unit_clock_s(unit, unit->now_us)));
    body->size = 16;
    minimate_time_write(body, (struct minimate_time){MINIMATE_RESET_YEAR, 1, 1, 6, 0, 0});
    minimate_time_write(body, (struct minimate_time){MINIMATE_RESET_YEAR, 1, 1, 21, 0, 0});
    wire_put_be(body, 680, 4);
    wire_put_be(body, SIMULATED_MEMORY_BYTES, 4);
    wire_put_be(body,
                SIMULATED_MEMORY_BYTES - unit->memory.used -
                    (unit_has(unit, UNIT_LOOSE_MEMORY) ? LOOSE_BYTES : 0),
                4);
}

static void write_range(const struct simulated_unit *unit, struct wire_writer *body)
{
    const struct simulated_memory *memory = &unit->memory;
    const uint32_t last_key =
        memory->count ? memory->records[memory->count - 1].key : MINIMATE_FIRST_KEY;
    const bool is_end = unit_has(unit, UNIT_RANGE_IS_END);
    body->size = 0x1C;
    wire_put_be(body, is_end ? last_key : MINIMATE_FIRST_KEY, 4);
    wire_put_be(body, is_end ? MINIMATE_FIRST_KEY + memory->used : last_key, 4);
}

static void write_identity(const struct simulated_unit *unit, struct wire_writer *body)
{
    wire_put(body, unit->memory.serial, strlen(unit->memory.serial));
    body->size = 0x34;
    wire_put(body, "S338.17", sizeof "S338.17");
    body->size = 0x56;
    wire_put_be(body, minimate_time_at(unit->clock_at_zero_s - 200 * 86400).year, 2);
    body->size = 0x98;
}

static void write_dialling(uint8_t body[static 0x7C])
{
    memcpy(body + 6, "RADIO RING", sizeof "RADIO RING");
    body[5] = body[87] = 1;
    body[117] = 3;
    body[119] = 15;
    body[121] = body[123] = 60;
}

/* The objects that depend on nothing that came before. */
static bool serve_plain(struct simulated_unit *unit, const struct minimate_frame *request)
{
    uint8_t bytes[0x100] = {0};
    struct wire_writer body = wire_writer(bytes, sizeof bytes);
    bool is_data = request->length > 0;
    switch (request->command) {
    case MINIMATE_POLL:
        unit->arming += is_data && unit->arming >= AFTER_NEXT && unit->arming < ARMED;
        return serve(unit, request, bytes, 0x30);
    case MINIMATE_READ_SERIAL:
        wire_put(&body, unit->memory.serial, strlen(unit->memory.serial) + 1);
        wire_put_be(&body, 0x7911, 2);
        break;
    case MINIMATE_READ_STATUS:
        unit->erasing += is_data && unit->erasing == ERASE_BEGUN;
        write_status(unit, &body);
        break;
    case MINIMATE_READ_RANGE:
        unit->erasing += is_data && unit->erasing == ERASE_SAW_STATUS;
        write_range(unit, &body);
        break;
    case MINIMATE_READ_IDENTITY:
        write_identity(unit, &body);
        break;
    case MINIMATE_READ_SETTINGS:
        return serve(unit, request, unit->settings, sizeof unit->settings);
    case MINIMATE_READ_DIALLING:
        write_dialling(bytes);
        return serve(unit, request, bytes, 0x7C);
    case MINIMATE_READ_CHANNEL:
        wire_put_be(&body, 0x0800 + request->selector, 2);
        return request->selector < MINIMATE_TEST_CHANNELS &&
               serve(unit, request, bytes, MINIMATE_TEST_SIZE);
    case MINIMATE_READ_SETUP:
        return request->selector == MINIMATE_SETUP_SELECTOR &&
               ((unit_has(unit, UNIT_TERSE) && !is_data) ||
                serve(unit, request, unit->memory.setup, MINIMATE_SETUP_SIZE));
    default:
        return false;
    }
    return serve(unit, request, bytes, body.size);
}

static void step_arming(struct simulated_unit *unit, const struct minimate_frame *request,
                        enum arming reached)
{
    if (request->length > 0)
        unit->arming = unit->arming + 1 == reached || unit->arming == reached ? reached : UNARMED;
}

static const struct simulated_record *pointed_at(const struct simulated_unit *unit, bool is_next)
{
    const struct simulated_memory *memory = &unit->memory;
    if (!is_next)
        return memory->count == 0
                   ? NULL
                   : memory->records + (unit_has(unit, UNIT_SKIPS_FIRST) && memory->count > 1);
    const struct simulated_record *record = memory_find(memory, unit->current_key);
    if (record && ++record == memory->records + memory->count)
        return unit_has(unit, UNIT_CHAIN_LOOPS) ? memory->records : NULL;
    return record;
}

static void write_pointer(const struct simulated_unit *unit, bool is_next, struct wire_writer *body)
{
    const struct simulated_memory *memory = &unit->memory;
    const struct simulated_record *record = pointed_at(unit, is_next);
    if (!record) {
        wire_put_be(body, !is_next && unit_has(unit, UNIT_KEY_WHEN_EMPTY) ? MINIMATE_FIRST_KEY : 0,
                    4);
        return;
    }
    const bool is_last = record == &memory->records[memory->count - 1];
    wire_put_be(body, record->key, 4);
    wire_put_be(body, is_last && unit_has(unit, UNIT_NO_LAST_SIZE) ? 0 : record->size, 4);
}

static bool serve_pointer(struct simulated_unit *unit, const struct minimate_frame *request)
{
    const bool is_next = request->command == MINIMATE_NEXT_RECORD;
    uint8_t bytes[8] = {0};
    struct wire_writer body = wire_writer(bytes, sizeof bytes);
    write_pointer(unit, is_next, &body);
    if (request->selector == MINIMATE_ARM) {
        step_arming(unit, request, is_next ? AFTER_NEXT : AFTER_FIRST);
    } else if (request->length > 0) {
        unit->is_wedged |= is_next && (unit->missed_read ||
                                       (unit->is_read_open && unit_has(unit, UNIT_MUST_END_READS)));
        unit->current_key = 0;
        unit->arming = UNARMED;
    }
    return serve(unit, request, bytes, sizeof bytes);
}

static bool serve_record(struct simulated_unit *unit, const struct minimate_frame *request)
{
    const struct simulated_record *record = memory_find(&unit->memory, request->selector);
    if (!record)
        return false;
    if (request->command == MINIMATE_READ_SUMMARY) {
        step_arming(unit, request, AFTER_SUMMARY);
        return record->key == unit->current_key && !record->is_log &&
               serve(unit, request, record->summary, sizeof record->summary);
    }
    if (request->length > 0) {
        unit->current_key = record->key;
        unit->arming = AFTER_HEADER;
    }
    return serve(unit, request, record->header, record->header_size);
}

/* Only the captured patterns are answered: pieces of one size from the key on, and a short last
 * one. The first may reach past the end, as the record's size need not be known. */
static bool is_known_read(struct simulated_unit *unit, const struct simulated_record *record,
                          const struct minimate_frame *request)
{
    const uint32_t offset = request->address - record->key;
    const uint32_t left = record->size - offset;
    if (unit->arming == ARMED) {
        const bool is_large = request->length > MINIMATE_SMALL_PIECE ||
                              (request->length == left && unit_has(unit, UNIT_LARGE_PIECES));
        unit->piece_size = is_large ? MINIMATE_LARGE_PIECE : MINIMATE_SMALL_PIECE;
    }
    const uint32_t piece = unit->piece_size;
    if (unit_has(unit, piece == MINIMATE_SMALL_PIECE ? UNIT_LARGE_PIECES : UNIT_SMALL_PIECES) ||
        (unit->arming == ARMED && offset != 0))
        return false;
    return offset % piece == 0 && request->length > 0 && request->length <= piece;
}

static bool serve_memory(struct simulated_unit *unit, const struct minimate_frame *request)
{
    const struct simulated_record *record = memory_find(&unit->memory, unit->current_key);
    const bool is_first = record == unit->memory.records;
    uint8_t bytes[MINIMATE_PIECE_MAX];
    unit->missed_read = !record || unit->is_wedged || unit->arming < ARMED ||
                        !is_known_read(unit, record, request) ||
                        (is_first && unit_has(unit, UNIT_REFUSES_EVENT));
    if (unit->missed_read)
        return false;
    const int64_t past = (int64_t)request->address + request->length - record->key - record->size;
    const bool is_astray = is_first && unit_has(unit, UNIT_ASTRAY_PIECE) &&
                           record->key + ASTRAY_AT - request->address < request->length;
    unit->bytes_past_end += past > 0 ? (uint64_t)past : 0;
    unit->bytes_read += request->length;
    unit->arming = READING;
    unit->is_read_open = past < 0;
    memory_read(&unit->memory, is_astray ? record->key : request->address, bytes, request->length);
    unit_reply(unit, request, bytes, request->length);
    return true;
}

static bool take_write(struct simulated_unit *unit, const struct minimate_frame *request)
{
    if (unit->is_monitoring || request->size != request->length)
        return false;
    if (request->command == MINIMATE_COMMIT_SETUP && unit->staged_size == sizeof unit->staged)
        memcpy(unit->memory.setup, unit->staged, sizeof unit->memory.setup);
    if (request->command != MINIMATE_WRITE_SETUP) {
        unit->staged_size = 0;
        return true;
    }
    if (request->address > unit->staged_size ||
        request->size > sizeof unit->staged - request->address)
        return false;
    memcpy(unit->staged + request->address, request->body, request->size);
    unit->staged_size = request->address + request->size;
    return true;
}

static void set_monitoring(struct simulated_unit *unit, bool on)
{
    if (unit_is_listening(unit, unit->now_us) && !on)
        memory_add_log_entry(&unit->memory, unit_clock_s(unit, unit->monitoring_from_us),
                             unit_clock_s(unit, unit->now_us));
    if (!unit->is_monitoring)
        unit->monitoring_from_us = unit->now_us + unit->sensor_check_us;
    unit->is_monitoring = on;
}

static void erase_memory(struct simulated_unit *unit)
{
    if (!unit_has(unit, UNIT_KEEPS_RECORDS))
        memory_erase(&unit->memory);
}

static bool obey(struct simulated_unit *unit, const struct minimate_frame *request)
{
    switch (request->command) {
    case MINIMATE_START_MONITORING:
    case MINIMATE_STOP_MONITORING:
        set_monitoring(unit, request->command == MINIMATE_START_MONITORING);
        return true;
    case MINIMATE_TEST_TRIGGER:
        return true;
    case MINIMATE_BEGIN_ERASE:
        unit->erasing = request->selector == MINIMATE_ARM ? ERASE_BEGUN : NOT_ERASING;
        if (unit->erasing == ERASE_BEGUN && unit_has(unit, UNIT_ERASES_AT_ONCE))
            erase_memory(unit);
        return unit->erasing == ERASE_BEGUN;
    case MINIMATE_COMMIT_ERASE:
        if (request->selector != MINIMATE_ARM || unit->erasing != ERASE_SAW_RANGE)
            return false;
        erase_memory(unit);
        unit->erasing = NOT_ERASING;
        return true;
    default:
        return request->command >= MINIMATE_WRITE_SETTINGS &&
               minimate_command_name(request->command) && take_write(unit, request);
    }
}

/* No error reply is known. This one holds nothing, which for a pointer means "no more". */
static void refuse(struct simulated_unit *unit, const struct minimate_frame *request)
{
    static const uint8_t nowhere[8];
    const bool is_pointer = request->length > 0 && (request->command == MINIMATE_FIRST_RECORD ||
                                                    request->command == MINIMATE_NEXT_RECORD);
    unit_reply(unit, request, nowhere, is_pointer ? sizeof nowhere : 0);
}

static bool answer(struct simulated_unit *unit, const struct minimate_frame *request)
{
    uint8_t command = request->command;
    if (request->length > MINIMATE_PIECE_MAX || (unit->is_monitoring && !unit->is_awake))
        return false;
    if (unit->is_monitoring && !unit_is_listening(unit, unit->now_us) &&
        command == MINIMATE_READ_CHANNEL)
        return true;
    if (command == MINIMATE_FIRST_RECORD || command == MINIMATE_NEXT_RECORD)
        return serve_pointer(unit, request);
    if (command == MINIMATE_READ_HEADER || command == MINIMATE_READ_SUMMARY)
        return serve_record(unit, request);
    if (command == MINIMATE_READ_MEMORY)
        return serve_memory(unit, request);
    if (!obey(unit, request))
        return serve_plain(unit, request);
    unit_reply(unit, request, NULL, 0);
    return true;
}

void unit_receive(struct simulated_unit *unit, const uint8_t *bytes, size_t size, int64_t now_us)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct minimate_frame request;
    enum minimate_split found;
    unit->now_us = now_us;
    unit->bytes_in += size;
    while ((found = minimate_split(&unit->splitter, &input, &request)) != MINIMATE_SPLIT_EMPTY) {
        if (found == MINIMATE_SPLIT_WAKE) {
            unit_connect(unit);
            unit->is_awake = true;
        } else if (found == MINIMATE_SPLIT_FRAME && !request.is_reply) {
            unit->requests[request.command]++;
            if (unit->meddle && unit->meddle(unit, &request))
                unit->missed_read |= request.command == MINIMATE_READ_MEMORY;
            else if (fault_refuses(&unit->fault))
                refuse(unit, &request);
            else
                unit->ignored += !answer(unit, &request);
        }
    }
}
