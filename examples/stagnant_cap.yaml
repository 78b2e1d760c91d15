# A bubble rises through syrup. The flow sweeps an insoluble surfactant to its rear, where the
# gradient of tension halts the surface. That stagnant cap slows the bubble, from nearly the speed
# of a clean one toward that of a solid sphere, which is a third less.
title: A stagnant cap slows a bubble
coordinates: axisymmetric
parameters:
  R: 5e-4       # m
  mu: 0.1       # Pa s
  cover: 0.02    # of the surface at the start, as a share of a full layer
  RT: 0.01      # the gas constant times the temperature and a full layer's density, N/m
  T: 0.8         # s
fluids:
  liquid: {density: 1200, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 15*R], y: [-10*R, 25*R]}}
    - {name: bubble, circle: {center: [0, 0], radius: R}}
boundaries:
  left: symmetry
  right: slip
  bottom: slip
  top: {pressure: 0}
  bubble: {free_surface: {tension: 0.065 + RT*log(1 - G), volume: constant}}
fields:
  G: {over: bubble, diffusivity: 1e-8, initial: cover}
run:
  - transient: {until: T}
monitors:
  flow: {integral: y*(u*nx + v*ny), over: bubble}
  rise: -flow/bubble.volume
  rear: {max: G, over: bubble}
  surfactant: {integral: G, over: bubble}
