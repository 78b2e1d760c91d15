# Air is blown at a steady rate through an orifice in the floor of a tank. Each bubble grows until
# buoyancy tears it off, and then keeps its volume as it rises out of the tank.
title: Bubbles rise from an orifice
coordinates: axisymmetric
parameters:
  R: 1e-3    # radius of the orifice, m
  Q: 1e-6    # flow rate of the air, m^3/s
  mu: 0.1    # Pa s
  T: 0.25    # s
fluids:
  liquid: {density: 1200, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 8*R], y: [0, 20*R]}}
    - {name: air, circle: {center: [0, 0], radius: R}}
boundaries:
  left: symmetry
  right: slip
  bottom: no-slip
  top: {pressure: 0}
  air: {free_surface: {tension: 0.065, volume: 2*pi*R^3/3 + Q*t}}
run:
  - transient: {until: T}
