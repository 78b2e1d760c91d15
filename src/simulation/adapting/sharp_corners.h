/* Rounding the sharp corners that a case draws in its free surfaces. */
#pragma once

#include "simulation/adapting/remeshing.h"
#include "simulation/warnings.h"

/* Makes a new mesh if there are any. The bodies keep their volumes. */
Status sharp_corners_round(const Remesher *remesher, Warnings *warnings);
