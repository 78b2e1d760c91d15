# The `bubble` example on a mesh that an error estimate rebuilds as the bubble travels.
title: A bubble in a channel, on an adaptive mesh
parameters: {Ca: 10, U: 0.25, R: 0.25}
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 3], y: [0, 1]}}
    - {name: bubble, circle: {center: [1.5, 0.5], radius: R, segments: 30}}  # a polygon at first
mesh:
  adapt:  # `adapt: true` picks all of these for you
    max_error: 0.005
    min_error: 0.001
    min_area: 0.001
    max_area: 0.2
    every: 6  # steps
  outline: {refine: 0.08, coarsen: 0.04}  # split a surface's edges that bend much, join flat ones
boundaries:
  left: {velocity: [4*U*y*(1 - y), 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: 1/Ca, volume: pi*R^2}}
run:
  - steady: {set: {U: 0}}  # tension rounds the polygon
  - transient: {until: 6, step: 0.025, stop_when: bubble.xmax > 2.9}  # stop short of the outlet
