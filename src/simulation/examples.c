/* What the build puts into the library: its version, and the cases in examples/. */
#include "menisk.h"

#include "example_list.h"

#include <stddef.h>
#include <string.h>

#define DECLARE(name, symbol) extern const char(symbol)[];
EACH_EXAMPLE(DECLARE)

#define ENTRY(name, symbol) {name, symbol},
static const struct { const char *name, *text; } examples[] = {EACH_EXAMPLE(ENTRY){NULL, NULL}};

const char *menisk_version(void) {
    return MENISK_VERSION;
}

const char *menisk_example_name(int index) {
    const int count = (int)(sizeof examples / sizeof *examples);
    return index >= 0 && index < count ? examples[index].name : NULL;
}

const char *menisk_example_text(const char *name) {
    for (int i = 0; name && examples[i].name; i++)
        if (strcmp(examples[i].name, name) == 0)
            return examples[i].text;
    return NULL;
}
