# Syrup is poured onto a plate.
#~ mu 0.3 10 log
#~ H 4 12
#~ U 0.02 0.2 log
#: len(events('touch')) >= 1
#: trough('lowest') >= -1e-6
#: last('fill') = 1 +- 1e-3
coordinates: axisymmetric
parameters: {R: 2e-3, mu: 2, H: 8, U: 0.05}
fluids:
  syrup: {density: 1300, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {rectangle: {x: [0, 20*R], y: [0, (H + 1)*R]}}
    - {name: jet, fluid: syrup, rectangle: {x: [0, R], y: [H*R, (H + 1)*R]}}
boundaries:
  left: symmetry
  top: {velocity: [0, -2*U*(1 - (x/R)^2)]}
  bottom: no-slip
  jet_right: no-slip
  jet_bottom: {free_surface: {tension: 0.07}}
run:
  - transient: {until: 40*R/U}
monitors:
  lowest: {min: y/R, over: syrup}
  fill: syrup.volume/(pi*R^2*(R + U*t))
