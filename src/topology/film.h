/* The thin part of a face round a contact, and the caps that are left when it is taken away.
 *
 * A thread is the film between its surface and the axis, and a gap is a film of gas. So one
 * operation cuts, merges, wets and dewets: the film goes to the face beyond its surface. */
#pragma once

#include "mesh/contact.h"
#include "topology/loop.h"

/* Sheet 0 is the surface at the contact, and sheet 1 what it has met. The film lies along sheet k
 * from u[k][0] to u[k][1]. Its mouth m is between the end of sheet m and the start of the other. */
typedef struct {
    int face;       /* that is thin */
    int beyond;     /* the face on the other side of sheet 0 */
    Link surface;   /* the link of sheet 0 at the contact */
    Loop *sheet[2]; /* they may be the same loop */
    double centre[2], u[2][2];
    bool is_shut[2];        /* for each mouth: the sheets meet there, as in a wedge */
    double width;           /* at an open mouth */
    bool overruns_line;     /* it is the wedge ahead of a line that an earlier rupture has made */
    bool meets_third_fluid; /* sheet 1 is a surface with yet another fluid beyond it */
} Film;

/* The film reaches on both sides to where it is `width` thick, and at least `reach` along. False if
 * the face does not lie between the two sides of the contact. */
bool film_find(Graph *graph, const Contact *contact, double width, double reach, Film *film);

/* The LinkKinds along it, and those at its open mouths. */
unsigned film_contacts(const Film *film);
unsigned film_landings(const Film *film);

/* Close its open mouths with caps, and give it to the face beyond. `caps` gets a link of each cap,
 * or NONE. Surfaces that then lie within one fluid are left for the caller. */
void film_rupture(Film *film, double t, int caps[2]);
