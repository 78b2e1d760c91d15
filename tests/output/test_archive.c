#include "output/crc.h"
#include "support/check.h"
#include "support/folder.h"
#include "support/synthetic.h"

#include <string.h>

static Archive *decode(const Buffer *bytes, size_t size) {
    Archive *archive = NULL;
    Error error;
    assert_ok(archive_decode(bytes->bytes, size, &archive, &error), &error);
    return archive;
}

static Buffer encode_and_destroy(Archive *archive) {
    Buffer bytes = {0};
    archive_encode(archive, &bytes);
    archive_destroy(archive);
    return bytes;
}

static Buffer small_checkpoint(void) {
    Archive *archive = archive_create();
    archive_put_ints(archive, "n", (const int[]){7}, 1);
    archive_put_ints(archive, "n", (const int[]){-2}, 1);
    archive_put_reals(archive, "x", (const double[]){1.5}, 1);
    archive_put_text(archive, "s", "hi");
    return encode_and_destroy(archive);
}

static void reseal(Buffer *bytes) {
    store_little_endian((unsigned char *)bytes->bytes + bytes->size - 4,
                        crc_extend(0, bytes->bytes, bytes->size - 4), 4);
}

static void crc_has_the_standard_check_value(void **state) {
    (void)state;
    assert_int_equal(crc_extend(crc_extend(0, "1234", 4), "56789", 5), 0xCBF43926);
}

static void crc_of_a_long_input_is_that_of_its_parts(void **state) {
    (void)state;
    unsigned char bytes[10007];
    uint32_t crc = 0;
    for (size_t k = 0; k < sizeof bytes; k++) {
        bytes[k] = (unsigned char)(k * k >> 3U);
        crc = crc_extend(crc, &bytes[k], 1);
    }
    assert_int_equal(crc_extend(crc_extend(0, bytes, 3), bytes + 3, sizeof bytes - 3), crc);
}

static void bytes_are_as_documented(void **state) {
    (void)state;
    static const char expected[] = "MENISKCP\1\0\0\0\3\0\0\0"
                                   "\2\0\0\0\0\0\0\0n\0\2\0\0\0\1\0\0\0\0\0\0\0\xFE\xFF\xFF\xFF"
                                   "\2\0\0\0\0\0\0\0x\0\1\0\0\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\xF8\x3F"
                                   "\2\0\0\0\0\0\0\0s\0\3\0\0\0\3\0\0\0\0\0\0\0hi";
    Buffer bytes = small_checkpoint();
    assert_int_equal(bytes.size, sizeof expected + 4);
    assert_memory_equal(bytes.bytes, expected, sizeof expected);
    buffer_release(&bytes);
}

static void entries_are_found_by_name_type_and_count(void **state) {
    (void)state;
    Buffer bytes = small_checkpoint();
    Archive *archive = decode(&bytes, bytes.size);
    assert_int_equal(*archive_ints(archive, "n", 1), -2);
    assert_near(*archive_reals(archive, "x", 1), 1.5, 0);
    assert_string_equal(archive_text(archive, "s"), "hi");
    assert_null(archive_ints(archive, "n", 2));
    assert_null(archive_reals(archive, "n", 1));
    assert_null(archive_text(archive, "absent"));
    archive_destroy(archive);
    buffer_release(&bytes);
}

static void every_cut_and_every_flipped_bit_is_detected(void **state) {
    (void)state;
    Buffer bytes = small_checkpoint();
    unsigned char *raw = (unsigned char *)bytes.bytes;
    for (size_t k = 0; k < bytes.size; k++) {
        assert_null(decode(&bytes, k));
        for (unsigned bit = 1; bit < 256; bit *= 2) {
            raw[k] ^= bit;
            assert_null(decode(&bytes, bytes.size));
            raw[k] ^= bit;
        }
    }
    buffer_release(&bytes);
}

static void a_later_format_is_refused(void **state) {
    (void)state;
    Buffer bytes = small_checkpoint();
    Archive *archive = NULL;
    Error error;
    bytes.bytes[8] = 2;
    reseal(&bytes);
    assert_int_equal(archive_decode(bytes.bytes, bytes.size, &archive, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "format 2");
    buffer_release(&bytes);
}

static Buffer checkpoint_of_mesh(const Mesh *mesh) {
    Archive *archive = archive_create();
    archive_put_mesh(archive, mesh);
    return encode_and_destroy(archive);
}

#define assert_same(member, count)                                                                 \
    assert_memory_equal(a->member, b->member, (size_t)(count) * sizeof *a->member)

static void assert_same_mesh(const Mesh *a, const Mesh *b) {
    assert_same(x, a->node_count);
    assert_same(twin, a->node_count);
    assert_same(cell_nodes, a->cell_count * (int)a->shape);
    assert_same(cell_region, a->cell_count);
    assert_same(neighbour, a->cell_count * cell_corners(a->shape));
    assert_same(edges, a->edge_count);
    assert_same(first_edge, a->layout.piece_count + 1);
    assert_same(corner_node, a->layout.corner_count);
    assert_same(layout.corners, a->layout.corner_count);
    for (int k = 0; k < a->layout.piece_count; k++) {
        assert_same(layout.pieces[k].curve.spans, a->layout.pieces[k].curve.span_count);
        assert_int_equal(a->layout.pieces[k].curve.straight, b->layout.pieces[k].curve.straight);
        assert_int_equal(a->layout.pieces[k].origin, b->layout.pieces[k].origin);
    }
    assert_null(b->layout.regions[0].name);
    assert_string_equal(a->layout.regions[1].name, b->layout.regions[1].name);
    assert_string_equal(a->layout.boundary_names[3], b->layout.boundary_names[3]);
}

static void a_mesh_comes_back_to_the_bit(void **state) {
    (void)state;
    for (int quads = 0; quads <= 1; quads++) {
        const Synthetic made = synthetic_create(quads ? CELL_QUAD : CELL_TRIANGLE, 3, 2);
        Buffer bytes = checkpoint_of_mesh(made.mesh);
        Archive *archive = decode(&bytes, bytes.size);
        Mesh *mesh = NULL;
        Error error;
        assert_ok(archive_mesh(archive, &mesh, &error), &error);
        assert_same_mesh(made.mesh, mesh);
        mesh_destroy(mesh);
        mesh_destroy(made.mesh);
        archive_destroy(archive);
        buffer_release(&bytes);
    }
}

static void damage_behind_a_good_checksum_is_survived(void **state) {
    (void)state;
    const Synthetic made = synthetic_create(CELL_QUAD, 1, 2);
    Buffer bytes = checkpoint_of_mesh(made.mesh);
    int refused = 0;
    for (size_t k = 12; k < bytes.size - 4; k++) {
        Mesh *mesh = NULL;
        Error error;
        bytes.bytes[k] = (char)~bytes.bytes[k];
        reseal(&bytes);
        Archive *archive = decode(&bytes, bytes.size);
        refused += !archive || archive_mesh(archive, &mesh, &error) == STATUS_BAD_INPUT;
        bytes.bytes[k] = (char)~bytes.bytes[k];
        mesh_destroy(mesh);
        archive_destroy(archive);
    }
    assert_above(refused, 500);
    mesh_destroy(made.mesh);
    buffer_release(&bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crc_has_the_standard_check_value),
        cmocka_unit_test(crc_of_a_long_input_is_that_of_its_parts),
        cmocka_unit_test(bytes_are_as_documented),
        cmocka_unit_test(entries_are_found_by_name_type_and_count),
        cmocka_unit_test(every_cut_and_every_flipped_bit_is_detected),
        cmocka_unit_test(a_later_format_is_refused),
        cmocka_unit_test(a_mesh_comes_back_to_the_bit),
        cmocka_unit_test(damage_behind_a_good_checksum_is_survived)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
