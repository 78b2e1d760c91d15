# A drop falls into a pool of the same liquid.
#~ U 0.1 1.5 log
#~ mu 5e-3 0.2 log
#: len(events('merge')) >= 1
#: drift('liquid.volume') <= 1e-4
coordinates: axisymmetric
parameters: {R: 1e-3, U: 0.5, mu: 0.02}
fluids:
  liquid: {density: 1000, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {rectangle: {x: [0, 8*R], y: [-8*R, 12*R]}}
    - {name: pool, fluid: liquid, rectangle: {x: [0, 8*R], y: [-8*R, 0]}}
    - {name: drop, fluid: liquid, circle: {center: [0, 1.2*R], radius: R}}
initial: {velocity: [0, -U*(y > 0.1*R)]}
boundaries:
  left: symmetry
  right: slip
  bottom: no-slip
  pool_top: {free_surface: {tension: 0.07}}
  drop: {free_surface: {tension: 0.07}}
run:
  - transient: {until: 0.02}
