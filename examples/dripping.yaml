# A tap drips a mixture of glycerol and water. Each drop pulls out a thread, which breaks. The drops
# fall out through the bottom of the box, so the tenth costs no more than the first.
title: A tap drips
coordinates: axisymmetric
parameters:
  R: 1e-3     # radius of the tap, m
  Q: 2e-7     # flow rate, m^3/s
  mu: 0.05    # Pa s
  T: 1.65     # s
fluids:
  liquid: {density: 1200, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {rectangle: {x: [0, 5*R], y: [-20*R, R]}}
    - fluid: liquid
      outline:
        - {line: [[0, R], [R, R]]}
        - {name: tap, line: [[R, R], [R, 0]]}
        - {name: surface, curve: {x: R*cos(s), y: -R*sin(s), s: [0, pi/2]}}
        - {line: [[0, -R], [0, R]]}
boundaries:
  top: {flow_rate: Q}
  left: symmetry
  bottom: outflow
  tap: no-slip
  surface: {free_surface: {tension: 0.065}}
run:
  - transient: {until: T}
