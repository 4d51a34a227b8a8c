#include "src/web/server.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/link/alarm.h"
#include "src/link/listener.h"
#include "src/web/mhd.h"

enum {
    HEAD_LIMIT_BYTES = 16384, /* the memory for a request's line and headers */
    BODY_LIMIT_BYTES = 1024,  /* no route reads one */
    STREAM_BLOCK_BYTES = 8192
};

struct http_server {
    struct server_options options;
    struct mhd mhd;
    struct MHD_Daemon *daemon;
    struct listener *listener;
    ev_io ready;
    struct alarm due;
    struct request *requests;
};

struct request {
    struct request *next, **place;
    struct http_server *server;
    struct MHD_Connection *connection;
    char *method, *path;
    bool is_handled, is_suspended;
    enum http_status status;
    struct MHD_Response *response; /* until the library takes it */
    struct stream_source source;
};

static void run(void *context)
{
    struct http_server *server = context;
    MHD_UNSIGNED_LONG_LONG timeout_ms = 0;
    alarm_cancel(&server->due);
    server->mhd.run(server->daemon);
    if (!alarm_is_set(&server->due) &&
        server->mhd.get_timeout(server->daemon, &timeout_ms) == MHD_YES)
        alarm_set(&server->due, (int64_t)timeout_ms * US_PER_MS);
}

static void on_ready(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    run(watcher->data);
}

static void suspend(struct request *request)
{
    request->is_suspended = true;
    request->server->mhd.suspend_connection(request->connection);
}

void request_wake(struct request *request)
{
    if (!request->is_suspended)
        return;
    request->is_suspended = false;
    request->server->mhd.resume_connection(request->connection);
    alarm_set(&request->server->due, 0);
}

static void respond(struct request *request, enum http_status status, const char *type,
                    struct MHD_Response *response)
{
    const char *const headers[][2] = {{"Content-Type", type},
                                      {"Cache-Control", "no-store"},
                                      {"X-Content-Type-Options", "nosniff"},
                                      {"Content-Security-Policy", "default-src 'self'"},
                                      {"WWW-Authenticate", "Bearer"}};
    request->status = status;
    request->response = allocated(response);
    for (size_t i = 0; i < COUNT_OF(headers) - (status != HTTP_UNAUTHORIZED); i++)
        if (request->server->mhd.add_response_header(response, headers[i][0], headers[i][1]) !=
            MHD_YES)
            allocated(NULL);
    request_wake(request);
}

void request_answer(struct request *request, enum http_status status, const char *type,
                    const void *bytes, size_t size)
{
    respond(request, status, type,
            request->server->mhd.create_response_from_buffer(size, xduplicate(bytes, size, 1),
                                                             MHD_RESPMEM_MUST_FREE));
}

static void answer_json(struct request *request, enum http_status status, json_t *value)
{
    struct buffer text = {0};
    json_append_line(&text, value);
    request_answer(request, status, "application/json", text.bytes, text.size);
    buffer_free(&text);
}

void request_answer_json(struct request *request, json_t *value)
{
    answer_json(request, HTTP_OK, value);
}

void request_refuse(struct request *request, enum http_status status, const char *format, ...)
{
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    answer_json(request, status, allocated(json_pack("{so}", "error", json_text(text))));
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t size)
{
    (void)position;
    struct request *request = context;
    const size_t count = request->source.read(request->source.context, out, size);
    if (count == 0)
        suspend(request);
    return (ssize_t)count;
}

void request_answer_stream(struct request *request, const char *type,
                           const struct stream_source *source)
{
    request->source = *source;
    respond(request, HTTP_OK, type,
            request->server->mhd.create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES,
                                                               read_stream, request, NULL));
}

const char *request_method(const struct request *request)
{
    return strcmp(request->method, "HEAD") == 0 ? "GET" : request->method;
}

const char *request_path(const struct request *request)
{
    return request->path;
}

static const char *value_of(const struct request *request, enum MHD_ValueKind kind,
                            const char *name)
{
    const char *value =
        request->server->mhd.lookup_connection_value(request->connection, kind, name);
    return value && *value ? value : NULL;
}

const char *request_parameter(const struct request *request, const char *name)
{
    return value_of(request, MHD_GET_ARGUMENT_KIND, name);
}

const char *request_header(const struct request *request, const char *name)
{
    return value_of(request, MHD_HEADER_KIND, name);
}

static struct request *new_request(struct http_server *server, struct MHD_Connection *connection,
                                   const char *method, const char *path)
{
    struct request *request = xcalloc(1, sizeof *request);
    *request = (struct request){.next = server->requests,
                                .place = &server->requests,
                                .server = server,
                                .connection = connection,
                                .method = xstrdup(method),
                                .path = xstrdup(path)};
    if (request->next)
        request->next->place = &request->next;
    server->requests = request;
    const char *length = request_header(request, "Content-Length");
    int64_t size = 0;
    if (request_header(request, "Transfer-Encoding") ||
        (length && (!text_to_integer(length, &size) || size > BODY_LIMIT_BYTES)))
        request_refuse(request, HTTP_TOO_LARGE, "no request needs a body");
    return request;
}

/* The library calls this for the headers, for each piece of a body, at the end, and after each
 * wake. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *body, size_t *body_size, void **state)
{
    (void)version, (void)body;
    struct http_server *server = context;
    struct request *request = *state;
    if (!request) {
        request = *state = new_request(server, connection, method, path);
    } else if (*body_size > 0) {
        *body_size = 0;
    } else if (!request->is_handled) {
        request->is_handled = true;
        server->options.handle(server->options.context, request);
        if (!request->response)
            suspend(request);
    }
    if (!request->response)
        return MHD_YES;
    const enum MHD_Result result =
        server->mhd.queue_response(connection, request->status, request->response);
    server->mhd.destroy_response(request->response);
    request->response = NULL;
    return result;
}

static void on_request_ended(void *context, struct MHD_Connection *connection, void **state,
                             enum MHD_RequestTerminationCode code)
{
    (void)context, (void)connection, (void)code;
    struct request *request = *state;
    if (!request)
        return;
    if (request->source.ended)
        request->source.ended(request->source.context);
    if (request->response)
        request->server->mhd.destroy_response(request->response);
    *request->place = request->next;
    if (request->next)
        request->next->place = request->place;
    free(request->method);
    free(request->path);
    free(request);
    *state = NULL;
}

static void on_caller(void *context, int fd)
{
    static const char refusal[] = "HTTP/1.1 503 Service Unavailable\r\nRetry-After: "
                                  "5\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
    struct http_server *server = context;
    struct sockaddr_storage peer = {0};
    socklen_t size = sizeof peer;
    const unsigned clients =
        server->mhd.get_daemon_info(server->daemon, MHD_DAEMON_INFO_CURRENT_CONNECTIONS)
            ->num_connections;
    if (clients < (unsigned)server->options.client_limit &&
        getpeername(fd, (struct sockaddr *)&peer, &size) == 0) {
        server->mhd.add_connection(server->daemon, fd, (struct sockaddr *)&peer, size);
        alarm_set(&server->due, 0);
        return;
    }
    send(fd, refusal, sizeof refusal - 1, MSG_NOSIGNAL | MSG_DONTWAIT);
    shutdown(fd, SHUT_WR);
    close_quietly(&fd);
}

struct http_server *http_server_open(struct ev_loop *loop, const struct server_options *options,
                                     struct address *address, struct error *error)
{
    struct http_server *server = xcalloc(1, sizeof *server);
    server->options = *options;
    if (mhd_load(&server->mhd, error))
        server->listener = listener_open(loop, options->listen, address, on_caller, server, error);
    if (server->listener)
        server->daemon = server->mhd.start_daemon(
            MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_NO_LISTEN_SOCKET, 0, NULL, NULL,
            on_request, server, MHD_OPTION_NOTIFY_COMPLETED, on_request_ended, NULL,
            MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)HEAD_LIMIT_BYTES,
            MHD_OPTION_CONNECTION_LIMIT, (unsigned)options->client_limit + 1,
            MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)options->idle_s, MHD_OPTION_END);
    if (!server->daemon) {
        if (server->listener)
            error_set(error, "libmicrohttpd could not start");
        listener_close(server->listener);
        free(server);
        return NULL;
    }
    alarm_init(&server->due, loop, run, server);
    ev_io_init(&server->ready, on_ready,
               server->mhd.get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd,
               EV_READ);
    server->ready.data = server;
    ev_io_start(loop, &server->ready);
    return server;
}

void http_server_close(struct http_server *server)
{
    listener_close(server->listener);
    server->mhd.run(server->daemon); /* for the last answers */
    for (struct request *request = server->requests; request; request = request->next)
        request_wake(request);
    ev_io_stop(server->due.loop, &server->ready);
    server->mhd.stop_daemon(server->daemon);
    alarm_cancel(&server->due);
    free(server);
}
