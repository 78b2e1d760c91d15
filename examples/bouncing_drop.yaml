# A drop falls onto a surface that repels water. It touches, spreads, recoils and lifts off, and then
# lands again. events.csv gives the time that it spends on the wall.
title: A drop bounces
coordinates: axisymmetric
parameters:
  R: 1e-3      # m
  U: 0.4       # m/s, as it lands
  angle: 160   # degrees
  mu: 0.005    # Pa s
fluids:
  water: {density: 1000, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {rectangle: {x: [0, 4*R], y: [0, 10*R]}}
    - {name: drop, fluid: water, circle: {center: [0, 1.2*R], radius: R}}
initial: {velocity: [0, -U]}
boundaries:
  left: symmetry
  bottom: {navier_slip: {length: R/100}}
  drop: {free_surface: {tension: 0.07, contact_angle: {bottom: angle}}}
run:
  - transient: {until: 0.08}
