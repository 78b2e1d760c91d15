# A drop of a dilute solution dries on a table, to which its edge is pinned. Its vapour diffuses
# away through still air, fastest at the edge. The flow that makes up for that carries the solute
# there, where it leaves a ring.
title: A drying drop leaves a ring
coordinates: axisymmetric
parameters:
  R: 1e-3          # radius of the drop's base, m
  angle: 40        # degrees
  humidity: 0.4
  saturated: 0.023 # density of the vapour at 25 C, kg/m^3
  D: 2e-10         # diffusivity of the solute, m^2/s
  a: angle*pi/180
formulas: {E: -flux(vapour)/1000}   # the speed of evaporation
fluids:
  air: still
  water: {density: 1000, viscosity: 1e-3}
geometry:
  shapes:
    - fluid: air
      outline:
        - {name: table, line: [[0, 0], [30*R, 0]]}
        - {name: far, curve: {x: 30*R*cos(s), y: 30*R*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 30*R], [0, 0]]}
    - {fluid: water, name: drop, circle: {center: [0, -R/tan(a)], radius: R/sin(a)}}
boundaries:
  axis: symmetry
  table: no-slip
  drop: {free_surface: {tension: 0.072, evaporation: E}}
fields:
  c: {over: water, diffusivity: D, initial: 1, boundaries: {drop: {flux: -c*E}}}
  vapour:
    over: air
    capacity: 0
    diffusivity: 2.5e-5
    boundaries: {drop: {value: saturated}, far: {value: humidity*saturated}}
run:
  - transient: {until: 1000, stop_when: drop.ymax < 0.1*R}
monitors:
  solute: {integral: c, over: water}
  in_ring: {integral: c*(x > 0.9*R), over: water}
  share: in_ring/solute
