/* Files are the same in a locale whose decimal mark is a comma, or takes several bytes. */
#include "support/check.h"
#include "support/folder.h"
#include "support/synthetic.h"

#include <locale.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static uint32_t digest_of_results(const char *parent) {
    const Path folder = path_format("%s/results", parent);
    Synthetic made = synthetic_create(CELL_TRIANGLE, 2, 2);
    const Outcome outcome = {.has_place = true, .place = {0.5, 1.5e-7}, .seconds = 0.25};
    Results *results = NULL;
    Error error;
    made.info.tecplot = true;
    made.frame.t = made.frame.order = 0.1;
    assert_ok(results_create(folder.text, &made.info, true, &results, &error), &error);
    assert_ok(results_add_row(results, (const double[]){0.1, 12345, -INFINITY, 1e-5 / 3}, &error),
              &error);
    assert_ok(results_add_frame(results, &made.frame, &error), &error);
    assert_ok(results_add_mode(results, 0, -0.5, 1.5, &made.frame, NULL, &error), &error);
    assert_ok(results_report(results, &outcome, &error), &error);
    results_destroy(results);
    mesh_destroy(made.mesh);
    return folder_digest(folder.text);
}

/* A locale with the numbers of a language, built here since few machines have it installed. */
static void use_numbers_of(const char *folder, const char *language) {
    const Path source = path_format("LC_NUMERIC\ncopy \"%s\"\nEND LC_NUMERIC\n", language);
    const Path input = path_format("%s/source", folder);
    const Path output = path_format("%s/%s", folder, language);
    folder_write(folder, "source", source.text);
    const pid_t child = fork();
    if (child == 0) {
        execlp("localedef", "localedef", "--quiet", "-c", "-f", "UTF-8", "-i", input.text,
               output.text, (char *)NULL);
        _exit(127);
    }
    waitpid(child, NULL, 0);
    setenv("LOCPATH", folder, 1);
    assert_non_null(setlocale(LC_NUMERIC, language));
    unsetenv("LOCPATH");
    assert_string_not_equal(localeconv()->decimal_point, ".");
}

static void results_do_not_depend_on_the_locale(void **state) {
    const uint32_t expected = digest_of_results(*state);
    use_numbers_of(*state, "de_DE");
    assert_int_equal(digest_of_results(*state), expected);
    use_numbers_of(*state, "ps_AF");
    assert_int_equal(digest_of_results(*state), expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {folder_test(results_do_not_depend_on_the_locale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
