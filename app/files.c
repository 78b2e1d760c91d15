#include "files.h"

#include "console.h"
#include "values.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

menisk_status draft_open(Draft *draft, const char *path) {
    *draft = (Draft){.path = path, .temporary = format_text("%s.part", path)};
    draft->stream = fopen(draft->temporary, "w");
    if (draft->stream)
        return MENISK_OK;
    const menisk_status status = CANNOT_WRITE(path);
    free(draft->temporary);
    return status;
}

menisk_status draft_commit(Draft *draft) {
    const bool sound = !ferror(draft->stream);
    menisk_status status = MENISK_OK;
    if (fclose(draft->stream) != 0 || !sound || rename(draft->temporary, draft->path) != 0) {
        status = CANNOT_WRITE(draft->path);
        remove(draft->temporary);
    }
    free(draft->temporary);
    return status;
}

menisk_status make_directory(const char *path) {
    char *parent = format_text("%s", path);
    for (char *slash = strchr(parent + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(parent, 0777); /* a failure here shows below */
        *slash = '/';
    }
    free(parent);
    return mkdir(path, 0777) == 0 || errno == EEXIST ? MENISK_OK : CANNOT_WRITE(path);
}

void csv_put_text(FILE *stream, const char *text, char end) {
    double number = 0;
    const bool formula = *text && strchr("=+-@\t\r", *text) && !read_number(text, &number);
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    fprintf(stream, "%s%s", quote, formula ? "'" : ""); /* a spreadsheet then takes it for text */
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fprintf(stream, "%s%c", quote, end);
}

void csv_put_number(FILE *stream, double number, char end) {
    if (!isnan(number))
        fprintf(stream, "%.17g", number);
    fputc(end, stream);
}
