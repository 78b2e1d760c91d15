# A long journey needs no extra keys: menisk remeshes whenever the triangles have worn.
title: A stiff bubble travels down a long channel
parameters: {Ca: 0.05, U: 1, R: 0.25}
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 20], y: [0, 1]}}
    - {name: bubble, circle: {center: [1.5, 0.5], radius: R}}
mesh:
  size: 0.2
  refine: [{near: bubble, size: 0.04}]  # the fine patch travels with the bubble
boundaries:
  left: {velocity: [4*U*y*(1 - y), 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: 1/Ca, volume: pi*R^2}}
run:
  - steady: {set: {U: 0}}
  - transient: {until: 17, tolerance: 1e-4}  # the step adapts to this relative error
