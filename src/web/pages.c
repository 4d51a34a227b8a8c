#include "src/web/pages.h"

#include <string.h>

#define EMBED(name, file)                                                    \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"src/web/pages/" file \
            "\"\n.byte 0\n.popsection");                                     \
    extern const char name[]                                                 \
        __attribute__((visibility("hidden"))) /* NOLINT(bugprone-macro-parentheses) */

EMBED(page_html, "page.html");
EMBED(page_style, "page.css");
EMBED(page_script, "page.js");

void pages_answer(struct request *request, enum page_file file)
{
    static const struct {
        const char *type, *text;
    } files[] = {[PAGE_HTML] = {"text/html; charset=utf-8", page_html},
                 [PAGE_STYLE] = {"text/css; charset=utf-8", page_style},
                 [PAGE_SCRIPT] = {"text/javascript; charset=utf-8", page_script}};
    request_answer(request, HTTP_OK, files[file].type, files[file].text, strlen(files[file].text));
}
