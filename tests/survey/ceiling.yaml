# A planar bubble rises to a sloping ceiling, touches it and slides along it.
#~ angle 40 120
#~ mu 0.02 0.5 log
#~ tilt 0 0.3
#: len(events('touch')) >= 1
#: drift('bubble.volume') <= 1e-4
parameters: {R: 1e-3, angle: 80, mu: 0.1, tilt: 0.1}
fluids:
  liquid: {density: 1000, viscosity: mu}
gravity: [-9.81*sin(tilt), -9.81*cos(tilt)]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [-4*R, 20*R], y: [-6*R, 0]}}
    - {name: bubble, circle: {center: [0, -1.5*R], radius: R}}
topology: {film: 0.03*R}
boundaries:
  left: no-slip
  right: no-slip
  bottom: no-slip
  top: {navier_slip: {length: 0.02*R}}
  bubble: {free_surface: {tension: 0.03, volume: constant, contact_angle: {top: angle}}}
run:
  - transient: {until: 0.05 + 60*mu/(9810*R)}
