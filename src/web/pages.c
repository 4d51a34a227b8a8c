#include "src/web/pages.h"

#include <string.h>

#define EMBED(name, file)                                                   \
    __asm__(".pushsection .rodata\n" name ": .incbin \"src/web/pages/" file \
            "\"\n.byte 0\n.popsection")

EMBED("page_html", "page.html");
EMBED("page_style", "page.css");
EMBED("page_script", "page.js");

__attribute__((visibility("hidden"))) extern const char page_html[], page_style[], page_script[];

void pages_answer(struct request *request, enum page_file file)
{
    static const struct {
        const char *type, *text;
    } files[] = {[PAGE_HTML] = {"text/html; charset=utf-8", page_html},
                 [PAGE_STYLE] = {"text/css; charset=utf-8", page_style},
                 [PAGE_SCRIPT] = {"text/javascript; charset=utf-8", page_script}};
    request_answer(request, HTTP_OK, files[file].type, files[file].text, strlen(files[file].text));
}
