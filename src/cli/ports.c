/* pitwall ports: the serial ports, with their USB names. */
#include "src/cli/commands.h"

#include "src/link/serial.h"

static void print_json(const struct serial_port *ports, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *port = json_object();
        json_put(port, "path", json_text(ports[i].path));
        json_put(port, "description", json_text(ports[i].description));
        json_put(port, "stable_path",
                 json_text(*ports[i].stable_path ? ports[i].stable_path : NULL));
        json_push(list, port);
    }
    json_write_line(stdout, list);
}

static enum exit_status run(const struct invocation *invocation)
{
    size_t count;
    struct serial_port *ports = serial_list(&count);
    if (invocation->json)
        print_json(ports, count);
    else if (count == 0)
        fputs("No serial ports. Plug in the USB cable and try again.\n", stderr);
    else
        for (size_t i = 0; i < count; i++)
            printf("%-14s %s  %s\n", ports[i].path, ports[i].description, ports[i].stable_path);
    free(ports);
    return STATUS_OK;
}

const struct command ports_command = {
    .name = "ports",
    .usage = "[--json]",
    .summary = "List the serial ports, with their USB names",
    .examples = "ports",
    .verbs = (const struct verb[]){{.name = "", .run = run}, {0}},
};
