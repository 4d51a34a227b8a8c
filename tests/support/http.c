#include "tests/support/http.h"

#include <arpa/inet.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/tcp.h"

char *free_port(char out[static PORT_TEXT_SIZE])
{
    struct address address;
    int fd = tcp_listen_on("0", &address, NULL);
    assert_true(fd >= 0);
    close_quietly(&fd);
    return text_format(out, PORT_TEXT_SIZE, "%u", address.port);
}

int http_send(const char *port, const char *text)
{
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)strtol(port, NULL, 10)),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    for (const int64_t end_us = monotonic_us() + TIMEOUT_S * US_PER_S;; poll(NULL, 0, 5)) {
        int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (connect(fd, (const struct sockaddr *)&address, sizeof address) == 0) {
            send(fd, text, strlen(text), MSG_NOSIGNAL);
            return fd;
        }
        close_quietly(&fd);
        assert_true(monotonic_us() < end_us);
    }
}

void http_read_until(int fd, struct buffer *text, const char *part)
{
    const int64_t end_us = monotonic_us() + TIMEOUT_S * US_PER_S;
    while (!part || !strstr(buffer_text(text), part)) {
        char block[8192];
        assert_true(monotonic_us() < end_us &&
                    poll(&(struct pollfd){fd, POLLIN, 0}, 1, TIMEOUT_S * 1000) == 1);
        const ssize_t count = read(fd, block, sizeof block);
        if (count <= 0 && !part)
            return;
        assert_true(count > 0);
        buffer_append(text, block, (size_t)count);
    }
}

int http_subscribe(const char *port)
{
    return http_send(port, "GET /api/updates HTTP/1.0\r\n\r\n");
}

/* Returns the body, which is in `text`. */
static const char *ask(struct buffer *text, const char *port, const char *line, const char *token,
                       int status)
{
    char request[2 * PATH_SIZE], expected[16];
    int fd = http_send(port, text_format(request, sizeof request, "%s HTTP/1.0\r\n%s%s%s\r\n", line,
                                         token ? "Authorization: Bearer " : "", token ? token : "",
                                         token ? "\r\n" : ""));
    http_read_until(fd, text, NULL);
    close_quietly(&fd);
    assert_contains(buffer_text(text),
                    text_format(expected, sizeof expected, "HTTP/1.1 %d ", status));
    const char *body = strstr(buffer_text(text), "\r\n\r\n");
    assert_non_null(body);
    return body;
}

void assert_http(const char *port, const char *line, const char *token, int status,
                 const char *part)
{
    struct buffer text = {0};
    assert_contains(ask(&text, port, line, token, status), part);
    buffer_free(&text);
}

json_t *http_json(const char *port, const char *line, const char *token)
{
    struct buffer text = {0};
    json_t *value = json_loads(ask(&text, port, line, token, 200), JSON_DECODE_ANY, NULL);
    buffer_free(&text);
    assert_non_null(value);
    return value;
}
