/* The files in pages/, which the assembler puts into the program. */
#ifndef WEB_PAGES_H
#define WEB_PAGES_H

#include "src/web/server.h"

enum page_file {
    PAGE_HTML,
    PAGE_STYLE,
    PAGE_SCRIPT
};

void pages_answer(struct request *request, enum page_file file);

#endif
