# The rear of the bubble sharpens into a tip, which mesh.cusps either rounds or resolves.
title: A bubble forms a cusp
parameters: {sigma: 0.1}
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 3], y: [0, 1]}}
    - {name: bubble, circle: {center: [0.6, 0.65], radius: 0.2}}
boundaries:
  left: {velocity: [4*y*(1 - y), 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: sigma, volume: constant}}
run:
  - transient: {until: 1.2}
monitors:
  push: {mean: p, over: left}
