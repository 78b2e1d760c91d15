# A block of liquid bears a cone, whose tip has an angle of 10 degrees.
coordinates: axisymmetric
parameters: {foot: tan(5*pi/180)}
fluids:
  oil: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: oil
      name: drop
      outline:
        - {line: [[0, -1], [0.7, -1], [0.7, 0], [foot, 0], [0, 1]]}
        - {name: axis, line: [[0, 1], [0, -1]]}
boundaries:
  axis: symmetry
  drop: {free_surface: {tension: 1}}
run: [transient: {until: 10}]
