#include "output/crc.h"

static const uint32_t reversed_polynomial = 0xEDB88320U;

/* Long inputs are taken so many bytes at a time ("slicing by eight"), which repays the tables. */
enum { SLICES = 8, LONG_INPUT = 4096 };

/* table[k][b] is what the byte b leaves after k more zeros. That is linear in the bits of b. */
static void fill_tables(uint32_t table[][256], int count) {
    uint32_t rest = 1;
    for (int k = 0; k < count; k++) {
        table[k][0] = 0;
        for (unsigned bit = 128; bit > 0; bit >>= 1U) {
            rest = rest >> 1U ^ (rest & 1U) * reversed_polynomial;
            for (unsigned higher = 0; higher < 256; higher += 2 * bit)
                table[k][higher + bit] = table[k][higher] ^ rest;
        }
    }
}

uint32_t crc_extend(uint32_t crc, const void *bytes, size_t count) {
    uint32_t table[SLICES][256];
    const size_t sliced = count < LONG_INPUT ? 0 : count - count % SLICES;
    fill_tables(table, sliced > 0 ? SLICES : 1);
    const unsigned char *in = bytes;
    crc = ~crc;
    for (size_t k = 0; k < sliced; k += SLICES) {
        uint32_t next = 0;
        for (unsigned j = 0; j < SLICES; j++)
            next ^= table[SLICES - 1 - j][((j < 4 ? crc >> 8 * j : 0) ^ in[k + j]) & 0xFFU];
        crc = next;
    }
    for (size_t k = sliced; k < count; k++)
        crc = table[0][(crc ^ in[k]) & 0xFFU] ^ crc >> 8U;
    return ~crc;
}
