/* Cases built from a text and settings. */
#pragma once

#include "case/case.h"
#include "support/check.h"

/* A bubble in a channel, and a wave between two layers on spines. */
extern const char bubble_yaml[];
extern const char layers_yaml[];

/* `settings` holds lines of KEY=VALUE. */
Status case_fill(menisk_case *handle, const char *yaml, const char *settings);

/* The first fails the test unless the case is sound. The
 * second fails it unless the case is bad input, and gives the message. */
Case *accepted_case(const char *yaml, const char *settings);
Error refused_case(const char *yaml, const char *settings);
