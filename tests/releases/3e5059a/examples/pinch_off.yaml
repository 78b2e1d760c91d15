# The `jet` example carried on until the neck is 1% of the radius. Triangles are remeshed as it
# thins. With no inertia the neck closes at 0.0709 tension/viscosity (Papageorgiou 1995).
title: A viscous thread necks toward pinch-off
coordinates: axisymmetric
parameters:
  rho: 0   # density, 1/Oh^2; with inertia the thread breaks off centre, and leaves a satellite
  k: 0.7   # wavenumber
  a0: 0.2  # amplitude of the ripple
fluids:
  liquid: {density: rho, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:  # half a wave
        - {name: bottom, line: [[0, 0], [1 + a0, 0]]}
        - {name: surface, curve: {x: 1 + a0*cos(k*s), y: s, s: [0, pi/k]}}
        - {name: top, line: [[1 - a0, pi/k], [0, pi/k]]}
        - {name: axis, line: [[0, pi/k], [0, 0]]}
mesh: {size: 0.2}
boundaries:
  axis: symmetry
  bottom: symmetry
  top: symmetry
  surface: {free_surface: {tension: 1}}
run:
  - transient: {until: 100, stop_when: neck < 0.01}
monitors:
  neck: {min: x, over: surface}
