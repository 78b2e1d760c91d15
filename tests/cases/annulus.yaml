# Outside a turning Navier cylinder, inside a fixed one, the swirl is A (4/r - r), with
# A = 1/(3 + 8b).
title: Circular Couette flow with slip
parameters: {b: 0.25}
fluids:
  liquid: {density: 1, viscosity: 1}
geometry:
  shapes:
    - {fluid: liquid, name: outer, circle: {center: [0, 0], radius: 2}}
    - {name: inner, circle: {center: [0, 0], radius: 1}}
mesh: {size: 0.2}
boundaries:
  outer: no-slip
  inner: {navier_slip: {length: b, velocity: [-y, x]}}
run:
  - steady
monitors:
  swirl: {mean: x*v - y*u, over: inner}
