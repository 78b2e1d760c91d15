# Between Navier walls, of which the upper slides, u = (y + b)/(1 + 2b).
title: Couette flow with slip, periodic on triangles
parameters: {b: 0.25}
fluids:
  liquid: {density: 1, viscosity: 3}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 2], y: [0, 1]}}
mesh: {size: 0.3}
boundaries:
  left: {periodic: right}
  bottom: {navier_slip: {length: b}}
  top: {navier_slip: {length: b, velocity: [1, 0]}}
run:
  - steady
monitors:
  error: {max: "hypot(u - (y + b)/(1 + 2*b), v)", over: liquid}
  drag: {force: x, over: bottom}
