/* Each allocation of the writers fails in turn. */
#include "support/check.h"
#include "support/folder.h"
#include "support/synthetic.h"

/* The allocators that these stand in for: the sanitizer's if there is one, or else glibc's. */
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *items, size_t size);
__attribute__((weak)) void *__interceptor_calloc(size_t count, size_t size);
__attribute__((weak)) void *__interceptor_realloc(void *items, size_t size);

static long until_failure = -1;

/* They are called before the sanitizer is ready. */
__attribute__((no_sanitize("address"))) void *calloc(size_t count, size_t size) {
    if (until_failure-- == 0)
        return NULL;
    return __interceptor_calloc ? __interceptor_calloc(count, size) : __libc_calloc(count, size);
}

__attribute__((no_sanitize("address"))) void *realloc(void *items, size_t size) {
    if (until_failure-- == 0)
        return NULL;
    return __interceptor_realloc ? __interceptor_realloc(items, size) : __libc_realloc(items, size);
}

typedef struct {
    Results *first, *second;
    Archive *saved, *read;
    Mesh *mesh;
} Owned;

static Status use_all(const char *folder, const Synthetic *made, Owned *owned, Error *error) {
    const Path page = path_format("%s/snapshot.html", folder);
    bool skipped = false;
    TRY(results_create(folder, &made->info, true, &owned->first, error));
    TRY(results_add_row(owned->first, (const double[]){0, 0, 0, 1}, error));
    TRY(results_add_frame(owned->first, &made->frame, error));
    TRY(results_add_mode(owned->first, 0, -1, 1, &made->frame, &made->frame, error));
    owned->saved = archive_create();
    if (!owned->saved)
        return STATUS_NO_MEMORY;
    archive_put_mesh(owned->saved, made->mesh);
    TRY(results_checkpoint(owned->first, owned->saved, error));
    TRY(results_read_checkpoint(folder, &owned->read, &skipped, error));
    TRY(archive_mesh(owned->read, &owned->mesh, error));
    results_destroy(owned->first);
    owned->first = NULL;
    TRY(results_resume(folder, &made->info, owned->read, &owned->second, error));
    TRY(results_report(owned->second, &(Outcome){0}, error));
    return results_snapshot(page.text, &made->info, &made->frame, error);
}

static void a_failed_allocation_is_reported(void **state) {
    Synthetic made = synthetic_create(CELL_TRIANGLE, 1, 2);
    made.info.tecplot = true;
    long allowed = 0;
    for (bool failed = true; failed; allowed++) {
        Owned owned = {0};
        Error error;
        until_failure = allowed;
        const Status status = use_all(*state, &made, &owned, &error);
        failed = until_failure < 0;
        until_failure = -1;
        assert_int_equal(status, failed ? STATUS_NO_MEMORY : STATUS_OK);
        results_destroy(owned.first);
        results_destroy(owned.second);
        archive_destroy(owned.saved);
        archive_destroy(owned.read);
        mesh_destroy(owned.mesh);
    }
    assert_above((double)allowed, 100);
    mesh_destroy(made.mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {folder_test(a_failed_allocation_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
