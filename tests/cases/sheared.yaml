# At small Ca a planar drop takes the deformation Ca, whatever its viscosity.
title: A drop in a shear flow
parameters: {Ca: 0.02, L: 40}
fluids:
  outer: {density: 0, viscosity: 1}
  inner: {density: 0, viscosity: 1}
geometry:
  shapes:
    - {fluid: outer, rectangle: {x: [-L, L], y: [-L, L]}}
    - {fluid: inner, name: drop, circle: {center: [0, 0], radius: 1}}
mesh: {size: L/4, refine: [{near: drop, size: 0.15}]}
boundaries:
  left: {periodic: right}
  bottom: {velocity: [-L, 0]}
  top: {velocity: [L, 0]}
  drop: {free_surface: {tension: 1/Ca}}
run:
  - steady
monitors:
  long: {max: "hypot(x, y)", over: drop}
  short: {min: "hypot(x, y)", over: drop}
  deformation: (long - short)/(long + short)
