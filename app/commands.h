/* The commands. Each returns the program's exit status, and has said why if that is not 0. */
#pragma once

#include "options.h"

menisk_status command_run(const Options *options);
menisk_status command_check(const Options *options);
menisk_status command_example(const Options *options);
menisk_status command_keys(const Options *options);
menisk_status command_sweep(const Options *options);
menisk_status command_converge(const Options *options);
