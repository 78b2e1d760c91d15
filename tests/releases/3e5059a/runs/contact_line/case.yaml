# An axisymmetric drop spreads, with Crouzeix-Raviart triangles and steps that menisk chooses.
coordinates: axisymmetric
fluids:
  liquid: {density: 1, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[0, 0], [1, 0]]}
        - {name: surface, curve: {x: cos(s), y: sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 1], [0, 0]]}
mesh: {size: 0.3, element: crouzeix-raviart}
boundaries:
  axis: symmetry
  wall: {navier_slip: {length: 0.3}}
  surface: {free_surface: {tension: 1, contact_angle: {wall: 70}}}
run:
  - transient: {until: 1, tolerance: 0.01}
monitors:
  radius: {value: x, corner: [surface, wall]}
  height: {value: y, corner: [surface, axis]}
output: {formats: []}
