# The Rayleigh-Plesset equation without inertia: 4 dR/dt = P R - 2.
title: A bubble with a given gas pressure grows
coordinates: axisymmetric
parameters: {P: 3, L: 100}
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: far, curve: {x: L*cos(s), y: L*sin(s), s: [-pi/2, pi/2]}}
        - {name: axis, line: [[0, L], [0, -L]]}
    - {name: bubble, circle: {center: [0, 0], radius: 1}}
mesh: {size: L/4, refine: [{near: bubble, size: 0.2}]}
boundaries:
  far: open
  axis: symmetry
  bubble: {free_surface: {tension: 1, pressure: P}}
run:
  - transient: {until: 1, step: 0.025}
monitors:
  radius: cbrt(3*bubble.volume/(4*pi))
