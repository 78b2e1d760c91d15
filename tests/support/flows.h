/* Simulations made from a text and settings. Each call fails the test if the library fails. */
#pragma once

#include "simulation/simulation.h"
#include "support/cases.h"

/* A coarse bubble that a channel carries for a time T, with adaptive steps and remeshing. */
extern const char carried_yaml[];

/* A film on spines whose top is a wave of amplitude a, with inertia, stepped by dt up to T. */
extern const char film_yaml[];

#define assert_status(flow, call, expected) check_status(flow, call, expected, __FILE__, __LINE__)
#define assert_done(flow, call) assert_status(flow, call, MENISK_OK)
void check_status(const Simulation *flow, menisk_status status, menisk_status expected,
                  const char *file, int line);

/* `settings` holds lines of KEY=VALUE. */
menisk_case *keys_of(const char *yaml, const char *settings);
void keys_bind(menisk_case *keys, const char *key, menisk_function function, const void *data);

Simulation *flow_from(menisk_case *keys); /* destroys the keys */
Simulation *flow_of(const char *yaml, const char *settings);
Simulation *flow_solved(const char *yaml, const char *settings);
void flow_step(Simulation *flow, int count);
menisk_point flow_at(Simulation *flow, double x, double y);

/* Fails the test unless the latest rows and states are the same to the bit. */
void assert_same_flow(const Simulation *flow, const Simulation *other);
