#include "src/web/web.h"

#include <fnmatch.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <nettle/memops.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/link/tcp.h"
#include "src/store/copy.h"
#include "src/web/device_routes.h"
#include "src/web/pages.h"
#include "src/web/room.h"
#include "src/web/updates.h"

#define BEARER "Bearer "

enum {
    TOKEN_FILE_LIMIT_BYTES = 4096
};

struct web {
    struct hub *hub;
    struct http_server *server;
    struct updates *updates;
    struct db_routes db;
    struct device_routes device;
    char token_sha256[SHA256_TEXT_SIZE]; /* empty without a token */
    struct buffer event;                 /* which every page asks for at once */
    uint64_t event_version;
    int64_t event_us;
    bool is_closing;
};

const struct setting_group web_settings = {
    .title = "Pages and API",
    .section = "http",
    .settings =
        (const struct setting[]){
            {.name = "http",
             .value_name = "[HOST:]PORT",
             .check = tcp_check_listen,
             .help = "serve pages here; 0.0.0.0:8080 lets the whole network see them"},
            {.name = "http-token-file",
             .needs = "http",
             .type = SETTING_PATH,
             .value_name = "FILE",
             .help = "holds the token that /db and /device ask for"},
            {.name = "http-clients",
             .needs = "http",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .min = 1,
             .max = 10000,
             .fallback = "500",
             .help = "connections at once; more are refused"},
            {.name = "http-idle",
             .needs = "http",
             .type = SETTING_INTEGER,
             .unit = UNIT_SECONDS,
             .value_name = "S",
             .min = 1,
             .max = 3600,
             .fallback = "10",
             .help = "drop a client that neither asks nor reads for S seconds"},
            {0},
        },
};

enum room_route {
    ROOM_RACE,
    ROOM_SHOT,
    ROOM_LAPS,
    ROOM_EVENT,
    ROOM_UPDATES
};

static void serve_page(struct web *web, struct request *request, int file)
{
    (void)web;
    pages_answer(request, file);
}

static void serve_event(struct web *web, struct request *request)
{
    if (web->event.size == 0 || web->event_version != room_event_version(web->hub) ||
        monotonic_us() - web->event_us > US_PER_S) {
        buffer_clear(&web->event);
        json_append_line(&web->event, room_event_json(web->hub));
        web->event_version = room_event_version(web->hub);
        web->event_us = monotonic_us();
    }
    request_answer(request, HTTP_OK, "application/json", web->event.bytes, web->event.size);
}

static void serve_room(struct web *web, struct request *request, int route)
{
    const char *car = request_parameter(request, "id");
    if (route == ROOM_UPDATES)
        updates_subscribe(web->updates, request);
    else if (route == ROOM_EVENT)
        serve_event(web, request);
    else if (route == ROOM_LAPS && !car)
        request_refuse(request, HTTP_BAD_REQUEST, "give the car's id");
    else if (route == ROOM_LAPS)
        request_answer_json(request, room_laps_json(web->hub, car));
    else
        request_answer_json(request, route == ROOM_RACE ? room_race_json(web->hub)
                                                        : room_shot_json(web->hub));
}

static void serve_db(struct web *web, struct request *request, int route)
{
    char typed[32] = "0";
    int64_t id = 0;
    if (route == DB_FALSE_TRIGGER) {
        const char *after = request_path(request) + strlen("/db/events/");
        text_format(typed, sizeof typed, "%.*s", (int)strcspn(after, "/"), after);
    }
    if (text_to_integer(typed, &id))
        db_routes_answer(&web->db, request, route, id);
    else
        request_refuse(request, HTTP_NOT_FOUND, "an event's id is a number");
}

static void serve_device(struct web *web, struct request *request, int route)
{
    device_routes_answer(&web->device, request, route);
}

static const struct route {
    const char *method, *path;
    void (*serve)(struct web *web, struct request *request, int variant);
    int variant;
} routes[] = {
    {"GET", "/", serve_page, PAGE_HTML},
    {"GET", "/shot", serve_page, PAGE_HTML},
    {"GET", "/page.css", serve_page, PAGE_STYLE},
    {"GET", "/page.js", serve_page, PAGE_SCRIPT},
    {"GET", "/api/race", serve_room, ROOM_RACE},
    {"GET", "/api/shot", serve_room, ROOM_SHOT},
    {"GET", "/api/laps", serve_room, ROOM_LAPS},
    {"GET", "/api/event", serve_room, ROOM_EVENT},
    {"GET", "/api/updates", serve_room, ROOM_UPDATES},
    {"GET", "/db/units", serve_db, DB_UNITS},
    {"GET", "/db/events", serve_db, DB_EVENTS},
    {"GET", "/db/monitor_log", serve_db, DB_MONITOR_LOG},
    {"GET", "/db/sessions", serve_db, DB_SESSIONS},
    {"PATCH", "/db/events/*/false_trigger", serve_db, DB_FALSE_TRIGGER},
    {"GET", "/device/info", serve_device, DEVICE_INFO},
    {"GET", "/device/events", serve_device, DEVICE_EVENTS},
    {"GET", "/device/event", serve_device, DEVICE_EVENT},
    {"GET", "/device/monitor/status", serve_device, DEVICE_STATUS},
    {"POST", "/device/monitor/start", serve_device, DEVICE_START},
    {"POST", "/device/monitor/stop", serve_device, DEVICE_STOP},
};

/* Hashes are compared, in constant time, so that no answer's timing tells of the token. */
static bool has_token(const struct web *web, const struct request *request)
{
    const char *given = request_header(request, "Authorization");
    char sha256[SHA256_TEXT_SIZE];
    if (!given || strncasecmp(given, BEARER, strlen(BEARER)) != 0)
        return false;
    given += strlen(BEARER);
    sha256_of(sha256, given, strlen(given));
    return memeql_sec(sha256, web->token_sha256, sizeof sha256);
}

static void handle(void *context, struct request *request)
{
    struct web *web = context;
    const char *path = request_path(request);
    const struct route *route = routes, *end = routes + COUNT_OF(routes);
    while (route < end && fnmatch(route->path, path, FNM_PATHNAME) != 0)
        route++;
    if ((fnmatch("/db*", path, 0) == 0 || fnmatch("/device*", path, 0) == 0) &&
        !has_token(web, request))
        request_refuse(request, HTTP_UNAUTHORIZED,
                       "this needs Authorization: Bearer, with the token of --http-token-file");
    else if (web->is_closing)
        request_refuse(request, HTTP_BUSY, "pitwall is closing");
    else if (route == end)
        request_refuse(request, HTTP_NOT_FOUND, "there is no such page");
    else if (strcmp(route->method, request_method(request)) != 0)
        request_refuse(request, HTTP_WRONG_METHOD, "this takes %s", route->method);
    else
        route->serve(web, request, route->variant);
}

static bool read_token(struct web *web, const char *path, struct error *error)
{
    struct buffer text = {0};
    char line[TOKEN_FILE_LIMIT_BYTES];
    const bool is_read = file_read_text(path, TOKEN_FILE_LIMIT_BYTES, &text, error);
    const char *token = text_trim(text_clean(line, sizeof line, buffer_text(&text), text.size));
    buffer_free(&text);
    sha256_of(web->token_sha256, token, strlen(token));
    return is_read && ((*token && !strchr(token, ' ')) ||
                       fail_with(error, "%s must hold one word, the token", path));
}

/* For one that listens everywhere, a phone needs this computer's address on the network. */
static void find_url(struct app *app, struct address address)
{
    char place[ADDRESS_SIZE];
    struct ifaddrs *interfaces = NULL;
    if (text_lists("0.0.0.0 ::", address.place) && getifaddrs(&interfaces) == 0) {
        const struct ifaddrs *at = interfaces;
        while (at && !(at->ifa_addr && at->ifa_addr->sa_family == AF_INET &&
                       (at->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING))
            at = at->ifa_next;
        if (!at || getnameinfo(at->ifa_addr, sizeof(struct sockaddr_in), address.place,
                               sizeof address.place, NULL, 0, NI_NUMERICHOST) != 0)
            text_copy(address.place, sizeof address.place, "127.0.0.1");
        freeifaddrs(interfaces);
    }
    text_format(app->web_url, sizeof app->web_url, "http://%s/", address_format(place, &address));
    app->web_is_local =
        fnmatch("127.*", address.place, 0) == 0 || text_lists("localhost ::1", address.place);
}

struct web *web_open(struct hub *hub, struct error *error)
{
    struct app *app = &hub->app;
    const char *token_path = settings_text(app->settings, "http-token-file");
    struct web *web = xcalloc(1, sizeof *web);
    const struct server_options options = {
        settings_text(app->settings, "http"), (int)settings_integer(app->settings, "http-clients"),
        (int)settings_integer(app->settings, "http-idle"), handle, web};
    struct address address = {0};
    if (!token_path || read_token(web, token_path, error))
        web->server = http_server_open(app->loop, &options, &address, error);
    if (!web->server) {
        free(web);
        return NULL;
    }
    web->hub = hub;
    web->updates = updates_open(hub);
    web->db.app = app;
    device_routes_init(&web->device, hub, &web->db);
    find_url(app, address);
    return web;
}

void web_close(struct web *web)
{
    if (!web)
        return;
    web->is_closing = true;
    device_routes_finish(&web->device);
    db_routes_finish(&web->db);
    http_server_close(web->server);
    updates_close(web->updates);
    buffer_free(&web->event);
    web->hub->app.web_url[0] = '\0';
    free(web);
}
