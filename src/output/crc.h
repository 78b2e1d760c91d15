/* CRC-32, as in zlib and PNG. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The checksum of the bytes that gave `crc`, or of none for 0, followed by these. */
uint32_t crc_extend(uint32_t crc, const void *bytes, size_t count);
