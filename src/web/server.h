/* HTTP on our loop, within fixed limits. It knows no routes. */
#ifndef WEB_SERVER_H
#define WEB_SERVER_H

#include <ev.h>
#include <jansson.h>

#include "src/base/buffer.h"
#include "src/link/address.h"

enum http_status {
    HTTP_OK = 200,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_NOT_FOUND = 404,
    HTTP_WRONG_METHOD = 405,
    HTTP_CONFLICT = 409,
    HTTP_TOO_LARGE = 413,
    HTTP_FAILED = 500,
    HTTP_UNIT_FAILED = 502,
    HTTP_BUSY = 503
};

struct request;

struct server_options {
    const char *listen;
    int client_limit, idle_s;
    /* It answers the request, now or later. Until then the request stays, even if its client goes.
     */
    void (*handle)(void *context, struct request *request);
    void *context;
};

struct http_server;

/* NULL on failure. Every request must have had its answer before it is closed. */
struct http_server *http_server_open(struct ev_loop *loop, const struct server_options *options,
                                     struct address *address, struct error *error);
void http_server_close(struct http_server *server);

/* HEAD reads as GET. */
const char *request_method(const struct request *request);
const char *request_path(const struct request *request);
/* These give NULL for one that is missing or empty. */
const char *request_parameter(const struct request *request, const char *name);
const char *request_header(const struct request *request, const char *name);

/* The answers. The first copies the bytes, and the second releases the value. */
void request_answer(struct request *request, enum http_status status, const char *type,
                    const void *bytes, size_t size);
void request_answer_json(struct request *request, json_t *value);
PRINTF_LIKE(3, 4)
void request_refuse(struct request *request, enum http_status status, const char *format, ...);

/* An answer without end. `read` returns 0 when it has nothing, and is then left until
 * request_wake(). */
struct stream_source {
    size_t (*read)(void *context, char *out, size_t size);
    void (*ended)(void *context);
    void *context;
};

void request_answer_stream(struct request *request, const char *type,
                           const struct stream_source *source);
void request_wake(struct request *request);

#endif
