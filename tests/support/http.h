/* A plain HTTP client for loopback. */
#ifndef TESTS_SUPPORT_HTTP_H
#define TESTS_SUPPORT_HTTP_H

#include "tests/support/program.h"

enum {
    PORT_TEXT_SIZE = 8
};

/* One that was free a moment ago. Returns `out`. */
char *free_port(char out[static PORT_TEXT_SIZE]);

/* Waits for the server to listen, and sends the text, which may be empty. Returns the socket. */
int http_send(const char *port, const char *text);
/* Reads until the text holds `part`; or, with NULL, until the server hangs up. */
void http_read_until(int fd, struct buffer *text, const char *part);
/* Opens /api/updates. */
int http_subscribe(const char *port);

/* `line` is such as "GET /db/units". Expects the status, and `part` in the body. Without a token,
 * NULL. */
void assert_http(const char *port, const char *line, const char *token, int status,
                 const char *part);
/* Expects success. */
json_t *http_json(const char *port, const char *line, const char *token);

#endif
