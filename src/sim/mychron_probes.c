#include "src/sim/mychron_probes.h"

#include <arpa/inet.h>
#include <errno.h>
#include <sys/socket.h>

#include "proto/mychron/discovery.h"
#include "src/base/files.h"

enum {
    DATAGRAM_LIMIT_BYTES = 2048
};

static void on_probed(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    const struct mychron_probes *probes = watcher->data;
    uint8_t bytes[DATAGRAM_LIMIT_BYTES];
    struct sockaddr_in from = {0};
    socklen_t from_size = sizeof from;
    ssize_t size =
        recvfrom(watcher->fd, bytes, sizeof bytes, 0, (struct sockaddr *)&from, &from_size);
    if (size != sizeof MYCHRON_PROBE - 1 || memcmp(bytes, MYCHRON_PROBE, (size_t)size) != 0)
        return;
    struct wire_writer answer = wire_writer(bytes, sizeof bytes);
    probes->answer(probes->context, &answer);
    /* One that is not sent is like one that is lost. */
    sendto(watcher->fd, answer.bytes, answer.size, 0, (struct sockaddr *)&from, from_size);
}

static bool listen_at(struct mychron_probes *probes, struct sim *sim, uint16_t port,
                      struct error *error)
{
    struct address address;
    struct sockaddr_in local = {.sin_family = AF_INET};
    if (!address_parse(&address, sim_link(sim), error) ||
        inet_pton(AF_INET, strcmp(address.place, "localhost") ? address.place : "127.0.0.1",
                  &local.sin_addr) != 1)
        return fail_with(error, "discovery needs an IPv4 address to listen on");
    local.sin_port = htons(port ? port : address.port);
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 || bind(fd, (struct sockaddr *)&local, sizeof local) != 0) {
        close_quietly(&fd);
        return fail_errno(error, "the UDP port", errno);
    }
    probes->loop = sim_loop(sim);
    ev_io_init(&probes->probed, on_probed, fd, EV_READ);
    probes->probed.data = probes;
    ev_io_start(probes->loop, &probes->probed);
    return true;
}

void mychron_probes_start(struct mychron_probes *probes, struct sim *sim,
                          const struct settings *settings)
{
    struct error error;
    const bool is_demo = settings_find(settings, "demo") && settings_on(settings, "demo");
    /* Several can run at once, though only the first gets the usual port. */
    const uint16_t port = is_demo ? 0 : (uint16_t)settings_integer(settings, "logger-udp-port");
    if (!listen_at(probes, sim, port, &error) && port != 0 &&
        settings_source(settings, "logger-udp-port") == SOURCE_USER)
        sim_refuse(sim, &error);
}

void mychron_probes_stop(struct mychron_probes *probes)
{
    if (!probes->loop)
        return;
    int fd = probes->probed.fd;
    ev_io_stop(probes->loop, &probes->probed);
    close_quietly(&fd);
}
