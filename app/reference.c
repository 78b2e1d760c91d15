/* menisk example and menisk keys: what is built into the library. */
#include "commands.h"
#include "console.h"

#include <string.h>

enum { PAGE_WIDTH = 80, HELP_INDENT = 6 };

static void print_title(const char *name) {
    const char *text = menisk_example_text(name);
    const char *line = strncmp(text, "title:", 6) == 0 ? text : strstr(text, "\ntitle:");
    const char *title = line ? strchr(line, ':') + 1 : "";
    title += strspn(title, " \"");
    say("%-18s %.*s\n", name, (int)strcspn(title, "\"\n"), title);
}

menisk_status command_example(const Options *options) {
    if (!options->operand) {
        for (int i = 0; menisk_example_name(i); i++)
            print_title(menisk_example_name(i));
        return MENISK_OK;
    }
    const char *text = menisk_example_text(options->operand);
    if (!text)
        return REFUSE("there is no example '%s'; 'menisk example' lists them", options->operand);
    say("%s", text);
    return MENISK_OK;
}

static void print_wrapped(const char *text) {
    while (*text) {
        size_t length = strlen(text);
        if (length > PAGE_WIDTH - HELP_INDENT) {
            length = PAGE_WIDTH - HELP_INDENT;
            while (length > 0 && text[length] != ' ')
                length--;
            length = length > 0 ? length : strcspn(text, " ");
        }
        say("%*s%.*s\n", HELP_INDENT, "", (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

menisk_status command_keys(const Options *options) {
    const char *word = options->operand ? options->operand : "";
    bool found = false;
    for (int i = 0; menisk_key_name(i); i++) {
        if (!strstr(menisk_key_name(i), word))
            continue;
        say("%s\n", menisk_key_name(i));
        print_wrapped(menisk_key_help(i));
        found = true;
    }
    return found ? MENISK_OK : REFUSE("no key contains '%s'; 'menisk keys' lists them all", word);
}
