# The defaults are water in SI units. With R, rho and sigma at 1, and mu at the Ohnesorge number,
# the monitors must be the same.
title: A drop of water, 50 microns in radius, sags and spreads
coordinates: axisymmetric
parameters:
  R: 50e-6
  rho: 1000
  sigma: 0.072
  mu: 1e-3
  T: sqrt(rho*R^3/sigma)
fluids:
  water: {density: rho, viscosity: mu}
gravity: [0, -0.5*R/T^2]
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: wall, line: [[0, 0], [R, 0]]}
        - {name: surface, curve: {x: R*cos(s), y: R*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, R], [0, 0]]}
mesh: {size: 0.15*R}
boundaries:
  axis: symmetry
  wall: {navier_slip: {length: 0.1*R}}
  surface: {free_surface: {tension: sigma, contact_angle: {wall: 70}}}
run:
  - transient: {until: T, tolerance: 1e-4}
monitors:
  radius: {value: x/R, corner: [surface, wall]}
  height: {value: y/R, corner: [surface, axis]}
  pressure: {mean: p*R/sigma, over: water}
