# A hemisphere of radius 1 becomes the spherical cap of the same volume.
title: A sessile drop
coordinates: axisymmetric
parameters: {angle: 30, g: 0}
fluids:
  liquid: {density: 1, viscosity: 1}
gravity: [0, -g]
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[0, 0], [1, 0]]}
        - {name: surface, curve: {x: cos(s), y: sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 1], [0, 0]]}
mesh: {size: 0.1}
boundaries:
  axis: symmetry
  wall: slip
  surface: {free_surface: {tension: 1, contact_angle: {wall: angle}}}
run:
  - steady
monitors:
  radius: {value: x, corner: [surface, wall]}
  height: {value: y, corner: [surface, axis]}
  load: {force: y, over: wall}
