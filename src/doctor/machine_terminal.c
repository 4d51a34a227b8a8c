/* Whether the terminal can show the console. */
#include "src/doctor/machine.h"

#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "src/base/text.h"

enum {
    LEAST_COLUMNS = 80,
    LEAST_ROWS = 24
};

/* Where ncurses looks. A path of the user's own is taken on trust. */
static bool is_described(const char *type)
{
    static const char *const folders[] = {"/etc/terminfo", "/lib/terminfo", "/usr/share/terminfo"};
    const char *home = getenv("HOME");
    char path[4096];
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (access(text_format(path, sizeof path, "%s/%c/%s", folders[i], *type, type), R_OK) == 0)
            return true;
    return getenv("TERMINFO") || getenv("TERMINFO_DIRS") ||
           (home && access(text_format(path, sizeof path, "%s/.terminfo/%c/%s", home, *type, type),
                           R_OK) == 0);
}

void machine_check_terminal(struct checks *checks)
{
    const char *type = getenv("TERM");
    struct winsize size = {0};
    char cures[CHECK_DETAIL_SIZE] = "";
    bool is_terminal = false;
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO && !is_terminal; fd++)
        is_terminal = ioctl(fd, TIOCGWINSZ, &size) == 0;
    if (!type || !*type || strcmp(type, "dumb") == 0 || !is_described(type))
        text_append(cures, sizeof cures,
                    " TERM is \"%s\", which cannot show the console; try TERM=xterm.",
                    type ? type : "");
    if (is_terminal && (size.ws_col < LEAST_COLUMNS || size.ws_row < LEAST_ROWS))
        text_append(cures, sizeof cures, " Make the window at least 80x24.");
    if (strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        text_append(cures, sizeof cures,
                    " The locale is not UTF-8, so plots are coarse and accents are lost; try "
                    "LANG=C.UTF-8.");
    if (is_terminal)
        checks_add(checks, "terminal", held_if(!*cures), "It is %ux%u.%s", size.ws_col, size.ws_row,
                   *cures ? cures : " Its type is known, and the locale is UTF-8.");
    else
        checks_add(checks, "terminal", CHECK_UNTESTED,
                   "The doctor was not run on one. The console needs one; over SSH, use ssh -t.%s",
                   cures);
}
