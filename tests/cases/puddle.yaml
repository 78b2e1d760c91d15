# The table must bear the drop's weight.
title: A drop rests on a table
coordinates: axisymmetric
parameters: {R: 2e-3, angle: 60}
fluids:
  water: {density: 1000, viscosity: 1e-3}
gravity: [0, -9.81]
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: table, line: [[0, 0], [R, 0]]}
        - {name: surface, curve: {x: R*cos(s), y: R*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, R], [0, 0]]}
boundaries:
  axis: symmetry
  table: no-slip
  surface: {free_surface: {tension: 0.072, contact_angle: {table: angle}}}
run:
  - steady
monitors:
  push: {force: y, over: table}
  load: -push/(9810*water.volume)
  fill: water.volume/(2*pi*R^3/3)
