# A hemisphere spreads to the spherical cap that its contact angle asks for. A contact line can
# only move on a wall that slips a little, and the mesh there must resolve the slip length.
title: A drop spreads on a wall
coordinates: axisymmetric
parameters:
  angle: 45   # degrees, through the liquid
  slip: 0.02  # slip length
fluids:
  liquid: {density: 1, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[0, 0], [1, 0]]}
        - {name: surface, curve: {x: cos(s), y: sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 1], [0, 0]]}
mesh:
  size: 0.15
  refine: [{near: wall, size: 2*slip}]
boundaries:
  axis: symmetry
  wall: {navier_slip: {length: slip}}
  surface: {free_surface: {tension: 1, contact_angle: {wall: angle}}}
run:
  - transient: {until: 100}
monitors:
  radius: {value: x, corner: [surface, wall]}
  height: {value: y, corner: [surface, axis]}
