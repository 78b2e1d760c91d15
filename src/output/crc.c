#include "output/crc.h"

static const uint32_t reversed_polynomial = 0xEDB88320U;

uint32_t crc_extend(uint32_t crc, const void *bytes, size_t count) {
    uint32_t of_byte[256];
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t rest = byte;
        for (int bit = 0; bit < 8; bit++)
            rest = rest >> 1U ^ (rest & 1U) * reversed_polynomial;
        of_byte[byte] = rest;
    }
    const unsigned char *in = bytes;
    crc = ~crc;
    for (size_t k = 0; k < count; k++)
        crc = of_byte[(crc ^ in[k]) & 0xFFU] ^ crc >> 8U;
    return ~crc;
}
