# At this radius rounding has the outline of two pieces traced backward, which decides how the
# checkpoint numbers the walls. The second stage moves them.
coordinates: axisymmetric
parameters: {a: 1.01, H: 0}
fluids: {ink: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: ink
      outline:
        - {name: surface, curve: {x: a*cos(s), y: a*sin(s), s: [-pi/2, pi/2]}}
        - {name: axis, line: [[0, a], [0, -a]]}
    - {name: plate, rectangle: {x: [-5, 5], y: [-5, H]}}
mesh: {size: 0.4}
boundaries:
  axis: symmetry
  plate: {navier_slip: {length: 0.1}}
  surface: {free_surface: {tension: 1, contact_angle: {plate_top: 80}}}
run:
  - transient: {until: 0.4, step: 0.1}
  - steady: {set: {H: 0.1}}
monitors:
  apex: {max: y, over: surface}
output: {formats: []}
