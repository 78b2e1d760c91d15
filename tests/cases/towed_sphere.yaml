# A sphere is moved toward the floor of a wide tank, in Stokes flow.
coordinates: axisymmetric
parameters: {start: 3, T: 1, L: 200}
fluids: {oil: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, L], y: [0, L]}}
    - {name: ball, circle: {center: [0, start - t], radius: 1}}
boundaries: {left: symmetry, bottom: no-slip, right: no-slip, top: no-slip, ball: no-slip}
run: [transient: {until: T}]
monitors:
  force: {force: y, over: ball}
  drag: force/(6*pi)
