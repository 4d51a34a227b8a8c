#include "src/link/udp.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/link/alarm.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <string.h>
#include <sys/socket.h>

enum {
    DATAGRAM_MAX = 2048
};

struct udp {
    struct ev_loop *loop;
    struct udp_question question;
    bool broadcasts;
    struct in_addr target;
    int fd;
    ev_io readable;
    struct alarm again;
};

static bool send_to(const struct udp *udp, struct in_addr host)
{
    struct sockaddr_in to = {
        .sin_family = AF_INET, .sin_port = htons(udp->question.port), .sin_addr = host};
    return sendto(udp->fd, udp->question.bytes, udp->question.size, 0, (struct sockaddr *)&to,
                  sizeof to) >= 0;
}

/* Each network gets its own copy: 255.255.255.255 would leave by the default route alone. */
static bool broadcast(const struct udp *udp, struct error *error)
{
    struct ifaddrs *interfaces;
    if (getifaddrs(&interfaces) != 0)
        return fail_errno(error, "listing the networks", errno);
    bool sent = false;
    for (const struct ifaddrs *each = interfaces; each; each = each->ifa_next) {
        if (!(each->ifa_flags & IFF_UP) || !(each->ifa_flags & IFF_BROADCAST) || !each->ifa_addr ||
            !each->ifa_netmask || each->ifa_addr->sa_family != AF_INET)
            continue;
        struct sockaddr_in address;
        struct sockaddr_in mask;
        memcpy(&address, each->ifa_addr, sizeof address);
        memcpy(&mask, each->ifa_netmask, sizeof mask);
        sent |= send_to(udp, (struct in_addr){address.sin_addr.s_addr | ~mask.sin_addr.s_addr});
    }
    freeifaddrs(interfaces);
    return sent || fail_with(error, "no network is up; join the device's Wi-Fi");
}

static bool send_question(struct udp *udp, struct error *error)
{
    alarm_set(&udp->again, udp->question.period_us ? udp->question.period_us : US_PER_S);
    if (udp->broadcasts)
        return broadcast(udp, error);
    return send_to(udp, udp->target) || fail_errno(error, "sending the query", errno);
}

/* A repeat that fails is like one that is lost. */
static void ask_again(void *context)
{
    send_question(context, NULL);
}

static void on_readable(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    const struct udp *udp = watcher->data;
    uint8_t bytes[DATAGRAM_MAX];
    struct sockaddr_in from = {0};
    socklen_t from_size = sizeof from;
    char host[INET_ADDRSTRLEN];
    ssize_t size = recvfrom(udp->fd, bytes, sizeof bytes, 0, (struct sockaddr *)&from, &from_size);
    if (udp->question.port_to_port && ntohs(from.sin_port) != udp->question.port)
        return;
    if (size > 0 && inet_ntop(AF_INET, &from.sin_addr, host, sizeof host))
        udp->question.heard(udp->question.context, host, bytes, (size_t)size);
}

/* The address from which the target is reached. False if that is the target itself, whose port
 * must be left to it. A network's broadcast address is reached from any. */
static bool find_own_address(const struct udp *udp, struct in_addr *own)
{
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(udp->question.port), .sin_addr = udp->target};
    socklen_t size = sizeof address;
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    bool found = fd >= 0 && connect(fd, (struct sockaddr *)&address, size) == 0 &&
                 getsockname(fd, (struct sockaddr *)&address, &size) == 0;
    const bool is_broadcast = !found && errno == EACCES;
    close_quietly(&fd);
    own->s_addr = found ? address.sin_addr.s_addr : htonl(INADDR_ANY);
    return is_broadcast || (found && own->s_addr != udp->target.s_addr);
}

static bool open_socket(struct udp *udp, struct error *error)
{
    const char *host = udp->question.host;
    if (host && inet_pton(AF_INET, host, &udp->target) != 1)
        return fail_with(error, "\"%s\" is not an IPv4 address such as 192.168.2.1", host);
    int on = 1;
    udp->fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (udp->fd < 0 || setsockopt(udp->fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof on) != 0)
        return fail_errno(error, "opening a UDP socket", errno);
    /* A device may broadcast its answer to the port that it was asked on. If that one is taken,
     * any port still hears a direct answer. */
    struct sockaddr_in local = {.sin_family = AF_INET, .sin_port = htons(udp->question.port)};
    bool binds =
        udp->broadcasts || (udp->question.port_to_port && find_own_address(udp, &local.sin_addr));
    if (binds && bind(udp->fd, (struct sockaddr *)&local, sizeof local) != 0 && errno != EADDRINUSE)
        return fail_errno(error, "binding a UDP socket", errno);
    return true;
}

struct udp *udp_ask(struct ev_loop *loop, const struct udp_question *question, struct error *error)
{
    struct udp *udp = xcalloc(1, sizeof *udp);
    *udp =
        (struct udp){.loop = loop, .question = *question, .broadcasts = !question->host, .fd = -1};
    alarm_init(&udp->again, loop, ask_again, udp);
    if (!open_socket(udp, error) || !send_question(udp, error)) {
        udp_close(udp);
        return NULL;
    }
    ev_io_init(&udp->readable, on_readable, udp->fd, EV_READ);
    udp->readable.data = udp;
    ev_io_start(loop, &udp->readable);
    return udp;
}

void udp_close(struct udp *udp)
{
    if (!udp)
        return;
    ev_io_stop(udp->loop, &udp->readable);
    alarm_cancel(&udp->again);
    close_quietly(&udp->fd);
    free(udp);
}
