/* A temporary folder for a test's files. Names are relative to it. */
#pragma once

#include "output/file.h"

/* cmocka's set-up and tear-down; the state is the folder's path. */
int folder_create(void **state);
int folder_remove(void **state);
#define folder_test(test) cmocka_unit_test_setup_teardown(test, folder_create, folder_remove)

bool folder_has(const char *folder, const char *name);
void folder_write(const char *folder, const char *name, const char *text);
Buffer folder_read(const char *folder, const char *name); /* for the caller to release */

/* How often a text occurs in a file. */
int folder_count(const char *folder, const char *name, const char *text);

/* A checksum of the names and contents of all files but checkpoints. */
uint32_t folder_digest(const char *folder);
