#include "src/base/error.h"

#include "src/base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(struct error *error, const char *format, ...)
{
    if (!error)
        return;
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    text_clean(error->text, sizeof error->text, text, strlen(text));
}

static const char *advice_for(int code)
{
    switch (code) {
    case ENOSPC:
    case EDQUOT:
        return "; free some space";
    case EFBIG:
        return "; the disk may be full, or ulimit -f too low";
    case EACCES:
    case EROFS:
        return "; check its permissions";
    case EMFILE:
        return "; raise ulimit -n";
    case EEXIST:
        return "; nothing is overwritten, so choose another name";
    case ECONNREFUSED:
        return "; check the port, and that the device is on";
    case EHOSTUNREACH:
    case ENETUNREACH:
    case ETIMEDOUT:
        return "; check the address, and that you are on the device's network";
    case EADDRINUSE:
        return "; is another pitwall running?";
    default:
        return "";
    }
}

void error_from_errno(struct error *error, const char *subject, int code)
{
    char room[128];
    const char *meaning = strerror_r(code, room, sizeof room);
    error_set(error, "%s: %c%s%s", subject, tolower((unsigned char)meaning[0]), meaning + 1,
              advice_for(code));
}
