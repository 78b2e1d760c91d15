/* The velocity and pressure shape functions of a cell, and rules to integrate them. */
#pragma once

#include "mesh/cell.h"

typedef enum { ELEMENT_TAYLOR_HOOD, ELEMENT_CROUZEIX_RAVIART } ElementFamily;

enum { MAX_PRESSURE_NODES = 4, MAX_CELL_POINTS = 9, EDGE_POINTS = 4 };

/* The first `shape` velocity functions also map the cell. A Crouzeix-Raviart triangle adds a
 * bubble that is 1 at its centre. Pressure functions are nodal, and so sum to 1. */
typedef struct {
    double velocity[MAX_CELL_NODES];
    Vec2 slope[MAX_CELL_NODES]; /* in local coordinates */
    double pressure[MAX_PRESSURE_NODES];
} Basis;

typedef struct {
    CellShape shape;
    ElementFamily family;
    int velocity_count, pressure_count, point_count;
    double weight[MAX_CELL_POINTS];
    Basis basis[MAX_CELL_POINTS]; /* at the quadrature points, which are exact to degree 5 */
    double second[MAX_CELL_POINTS][MAX_CELL_NODES][3]; /* derivatives there: by xx, xy and yy */
} Element;

Element element_make(CellShape shape, ElementFamily family);
Basis element_basis(const Element *element, Vec2 local);

/* The node of the cell at which a pressure function is 1. */
int element_pressure_node(const Element *element, int function);

/* Gauss's rule on [0, 1], exact to degree 7. */
static const double edge_abscissa[EDGE_POINTS] = {0.06943184420297371, 0.33000947820757187,
                                                  0.66999052179242813, 0.93056815579702629};
static const double edge_weight[EDGE_POINTS] = {0.17392742256872693, 0.32607257743127307,
                                                0.32607257743127307, 0.17392742256872693};
