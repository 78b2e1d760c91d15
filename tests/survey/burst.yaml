# A bubble rises to the surface of a pool and bursts.
#~ R 5e-4 3e-3 log
#~ mu 0.01 0.5 log
#: len(events('merge')) >= 1
#: drift('liquid.volume') <= 1e-4
coordinates: axisymmetric
parameters: {R: 1.5e-3, mu: 0.05}
fluids:
  liquid: {density: 1000, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 6*R], y: [-6*R, 0]}}
    - {name: bubble, circle: {center: [0, -1.5*R], radius: R}}
boundaries:
  left: symmetry
  right: slip
  bottom: no-slip
  top: {free_surface: {tension: 0.06}}
  bubble: {free_surface: {tension: 0.06, volume: constant}}
run:
  - transient: {until: 5*sqrt(R/9.81) + 40*mu/(9810*R)}
