#include "mesh/generating/delaunay.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_mesh_face_base_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Mesh_2/Refine_faces.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <utility>
#include <vector>

namespace {

constexpr int NO_REGION = -1;
constexpr double LEAST_HEIGHT = 0.3; // of a proposed point over a constraint, in its lengths

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using NumberedVertex = CGAL::Triangulation_vertex_base_with_info_2<int, Kernel>;
using RegionFace =
    CGAL::Triangulation_face_base_with_info_2<int, Kernel, CGAL::Delaunay_mesh_face_base_2<Kernel>>;
using Cdt = CGAL::Constrained_Delaunay_triangulation_2<
    Kernel, CGAL::Triangulation_data_structure_2<NumberedVertex, RegionFace>,
    CGAL::No_constraint_intersection_tag>;
using FaceHandle = Cdt::Face_handle;
using VertexHandle = Cdt::Vertex_handle;

struct Stop {
    Status status;
};

void require(Status status) {
    if (status != STATUS_OK)
        throw Stop{status};
}

// The order of a face's vertices in CGAL may depend on addresses; this one does not.
Face describe(FaceHandle handle) {
    int first = 0;
    for (int k = 1; k < 3; k++)
        if (handle->vertex(k)->info() < handle->vertex(first)->info())
            first = k;
    Face face{};
    for (int k = 0; k < 3; k++) {
        face.vertex[k] = handle->vertex((first + k) % 3)->info();
        face.fixed[k] = handle->is_constrained((first + k + 2) % 3);
    }
    face.region = handle->info();
    return face;
}

// A directed side belongs to one face.
std::pair<int, int> identity(const Face &face) {
    return {face.vertex[0], face.vertex[1]};
}

// A model of MeshingCriteria_2.
struct Criteria {
    using Quality = std::pair<double, std::pair<int, int>>;
    using Is_bad = Criteria;
    const Refiner *refiner;

    [[nodiscard]] Is_bad is_bad_object() const {
        return *this;
    }
    CGAL::Mesh_2::Face_badness operator()(const Quality &quality) const {
        return std::isinf(quality.first) ? CGAL::Mesh_2::NOT_BAD : CGAL::Mesh_2::BAD;
    }
    CGAL::Mesh_2::Face_badness operator()(FaceHandle handle, Quality &quality) const {
        const Face face = describe(handle);
        quality = {refiner->rank(refiner->context, &face), identity(face)};
        return (*this)(quality);
    }
};

// Mesh_2's level of faces, with no level of edges below it and with the refiner's points.
using StockRules = CGAL::Mesh_2::Refine_faces_base<Cdt, Criteria, CGAL::Null_mesher_level>;

class Rules : public StockRules {
  public:
    using Point = Kernel::Point_2;
    using Zone = CGAL::Triangulation_mesher_level_traits_2<Cdt>::Zone;
    using StockRules::StockRules;

    [[nodiscard]] Point refinement_point_impl(FaceHandle handle) const {
        const Face face = describe(handle);
        const Vec2 point = criteria.refiner->propose(criteria.refiner->context, &face, safe);
        return {point.x, point.y};
    }

    void before_conflicts_impl(FaceHandle handle, const Point & /*point*/) {
        region = handle->info();
    }

    CGAL::Mesher_level_conflict_status private_test_point_conflict_impl(const Point &point,
                                                                        Zone &zone) {
        const bool fits = has_room(point, zone);
        safe = !fits && !safe;
        if (fits)
            return CGAL::NO_CONFLICT;
        return safe ? CGAL::CONFLICT_BUT_ELEMENT_CAN_BE_RECONSIDERED
                    : CGAL::CONFLICT_AND_ELEMENT_SHOULD_BE_DROPPED;
    }

    void after_insertion_impl(VertexHandle vertex) {
        Cdt &triangulation = triangulation_ref_impl();
        vertex->info() = static_cast<int>(triangulation.number_of_vertices()) - 1;
        require(criteria.refiner->add_vertex(criteria.refiner->context,
                                             {vertex->point().x(), vertex->point().y()}));
        const auto first = triangulation.incident_faces(vertex);
        auto face = first;
        do
            face->info() = region;
        while (++face != first);
        StockRules::after_insertion_impl(vertex);
    }

  private:
    bool safe = false; // the face's first point was turned down
    int region = NO_REGION;

    [[nodiscard]] bool has_room(const Point &point, const Zone &zone) const {
        const auto is_clear = [&](const Cdt::Edge &edge) {
            if (!edge.first->is_constrained(edge.second))
                return true;
            const Point &from = edge.first->vertex(Cdt::cw(edge.second))->point();
            const Point &to = edge.first->vertex(Cdt::ccw(edge.second))->point();
            const bool beside = (point - from) * (point - to) >= 0;
            const double least = safe || beside ? 0 : LEAST_HEIGHT;
            return 2 * CGAL::area(from, to, point) > least * CGAL::squared_distance(from, to);
        };
        return std::count(zone.faces.begin(), zone.faces.end(), zone.parent_face) > 0 &&
               std::all_of(zone.boundary_edges.begin(), zone.boundary_edges.end(), is_clear);
    }
};

std::vector<VertexHandle> insert_points(Cdt &triangulation, const Vec2 *points, int count) {
    std::vector<std::pair<Cdt::Point, int>> numbered;
    numbered.reserve(count);
    for (int k = 0; k < count; k++)
        numbered.emplace_back(Cdt::Point(points[k].x, points[k].y), k);
    if (triangulation.insert(numbered.begin(), numbered.end()) != count ||
        triangulation.dimension() < 2)
        throw Stop{STATUS_RETRY};
    std::vector<VertexHandle> vertices(count);
    for (const VertexHandle vertex : triangulation.finite_vertex_handles())
        vertices[vertex->info()] = vertex;
    return vertices;
}

// Give a region to every face that can be reached without crossing a constraint.
void flood(const Cdt &triangulation, FaceHandle seed, int region) {
    std::vector<FaceHandle> pending{seed};
    while (!pending.empty()) {
        const FaceHandle face = pending.back();
        pending.pop_back();
        if (face->info() == region)
            continue;
        if (face->is_in_domain() || triangulation.is_infinite(face))
            throw Stop{STATUS_RETRY};
        face->info() = region;
        face->set_in_domain(true);
        for (int k = 0; k < 3; k++)
            if (!face->is_constrained(k))
                pending.push_back(face->neighbor(k));
    }
}

void mark_regions(Cdt &triangulation, const std::vector<VertexHandle> &vertices,
                  const Constraint *constraints, int count) {
    for (const FaceHandle face : triangulation.all_face_handles()) {
        face->info() = NO_REGION;
        face->set_in_domain(false);
    }
    std::vector<FaceHandle> outside;
    for (const Constraint *constraint = constraints; constraint < constraints + count;
         constraint++) {
        FaceHandle right;
        int opposite = 0;
        if (!triangulation.is_edge(vertices[constraint->vertex[0]], vertices[constraint->vertex[1]],
                                   right, opposite))
            throw Stop{STATUS_RETRY};
        const std::array<FaceHandle, 2> beside{right->neighbor(opposite), right};
        for (int side = 0; side < 2; side++)
            if (constraint->region[side] >= 0)
                flood(triangulation, beside[side], constraint->region[side]);
            else
                outside.push_back(beside[side]);
    }
    for (const FaceHandle face : outside)
        if (face->is_in_domain())
            throw Stop{STATUS_RETRY};
}

void refine(Cdt &triangulation, const Refiner *refiner) {
    Criteria criteria{refiner};
    CGAL::Null_mesher_level no_edges;
    CGAL::Mesh_2::Refine_faces<Cdt, Criteria, CGAL::Null_mesher_level, Rules> level(
        triangulation, criteria, no_edges);
    level.scan_triangulation();
    level.refine(CGAL::Null_mesh_visitor());
}

void report_faces(const Cdt &triangulation, const Refiner *refiner) {
    std::vector<Face> faces;
    for (const FaceHandle face : triangulation.finite_face_handles())
        if (face->is_in_domain())
            faces.push_back(describe(face));
    std::sort(faces.begin(), faces.end(),
              [](const Face &a, const Face &b) { return identity(a) < identity(b); });
    for (const Face &face : faces)
        require(refiner->add_face(refiner->context, &face));
}

} // namespace

Status delaunay_refine(const Vec2 *points, int point_count, const Constraint *constraints,
                       int constraint_count, const Refiner *refiner) {
    try {
        Cdt triangulation;
        const std::vector<VertexHandle> vertices =
            insert_points(triangulation, points, point_count);
        for (const Constraint *constraint = constraints;
             constraint < constraints + constraint_count; constraint++)
            triangulation.insert_constraint(vertices[constraint->vertex[0]],
                                            vertices[constraint->vertex[1]]);
        mark_regions(triangulation, vertices, constraints, constraint_count);
        refine(triangulation, refiner);
        report_faces(triangulation, refiner);
        return STATUS_OK;
    } catch (const Stop &stop) {
        return stop.status;
    } catch (const std::bad_alloc &) {
        return STATUS_NO_MEMORY;
    } catch (...) { // CGAL throws where constraints cross
        return STATUS_RETRY;
    }
}
