/* The lines of bodies.csv and events.csv. */
#pragma once

#include "menisk.h"
#include "output/buffer.h"

#define BODY_HEADER "row,t,id,fluid,volume,x,y,u,v\n"
#define EVENT_HEADER "t,kind,x,y,parents,children,volume\n"

void body_lines(Buffer *out, int row, double t, const menisk_body *bodies, int count);
void event_line(Buffer *out, const menisk_event *event);
