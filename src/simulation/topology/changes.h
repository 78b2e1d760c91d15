/* What a contact does to the bodies of a graph, and the events that tell of it. */
#pragma once

#include "mesh/contact.h"
#include "simulation/events.h"
#include "simulation/warnings.h"
#include "topology/graph.h"

typedef struct {
    Graph *graph;
    double t;
    Vec2 at;
    Thresholds thresholds;
    bool film_is_given;
    EventLog *events;
    Warnings *warnings;
    Error *error;
} Change;

/* STATUS_FAILED, with the reason, if the run cannot go on through the contact. */
Status change_at_contact(const Change *change, const Contact *contact);

/* Merge holes that are drawn overlapping, and remove the borders within the fluid at its place. */
Status change_join_shapes(const Change *change);

/* For a body that has shrunk to less than is worth following. */
Status change_remove_body(const Change *change, int body);
