/* The way into MUMPS. It keeps state in static variables, so one thread at a time may
 * be inside it, and it calls OpenBLAS, whose threads would compete with ours and make the
 * rounding depend on their number. */
#pragma once

/* Take the lock of the process and set OpenBLAS to one thread. Calls may nest. */
void fortran_enter(void);

/* The outermost call gives OpenBLAS its threads back. */
void fortran_leave(void);
