# The drop moves at U. Young, Goldstein and Block (1959): U = 2 G/(6 + 9 m) for a gradient G.
# Hadamard and Rybczynski (1911): U = 2 B (1 + m)/(6 + 9 m) for a buoyancy B.
title: A drop moved by buoyancy and by a gradient of tension
coordinates: axisymmetric
parameters: {m: 0.5, G: 0, B: 1, L: 2000}
fluids:
  outer: {density: 1e-6, viscosity: 1}
  inner: {density: 0, viscosity: m}
gravity: [0, -1e6*B]
geometry:
  shapes:
    - {fluid: outer, rectangle: {x: [0, L], y: [-L, L]}}
    - {fluid: inner, name: drop, circle: {center: [0, 0], radius: 1}}
mesh: {size: L/2, refine: [{near: drop, size: 0.12}]}
boundaries:
  left: symmetry
  right: no-slip
  bottom: no-slip
  top: no-slip
  drop: {free_surface: {tension: 10 - G*y}}
run:
  - transient: {until: 2, step: 0.2}
monitors:
  speed: {mean: v, over: inner}
