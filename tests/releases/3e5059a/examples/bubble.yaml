# A gas bubble rides on a pressure-driven flow, and the shear deforms it.
# Try a stiff bubble: --set Ca=0.05 --set U=1 --set T=0.8
title: A bubble carried along a channel
parameters:
  Ca: 10   # capillary number: viscous stress over tension
  U: 0.25  # peak speed of the inflow
  R: 0.25  # radius of the bubble
  T: 2     # end time
fluids:
  liquid: {density: 0, viscosity: 1}  # density 0 is Stokes flow
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 3], y: [0, 1]}}
    - {name: bubble, circle: {center: [1.5, 0.5], radius: R}}  # no fluid, so a hole
mesh:
  size: 0.12
  refine: [{near: bubble, size: 0.03}]
boundaries:
  left: {velocity: [4*U*y*(1 - y), 0]}
  right: {velocity: [free, 0]}  # an outlet: parallel flow, no push along it
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: 1/Ca, volume: pi*R^2}}  # the gas pressure keeps this volume
run:
  - steady: {set: {U: 0}}  # first at rest, with the inflow off
  - transient: {until: T, step: 0.025}
