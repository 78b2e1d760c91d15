# A drop with a solute dries on a table. It cools as it does, which drives a Marangoni flow.
#~ R 2e-4 2e-3 log
#~ angle 25 100
#~ mu 5e-3 0.5 log
#~ D 3e-10 3e-8 log
#: drift('solute') <= 1e-9
#: last('c_correction') <= 0.01
#: last('liquid.volume')/first('liquid.volume') <= 0.5
#: trough('coolest') <= 293
coordinates: axisymmetric
parameters: {R: 1e-3, angle: 60, mu: 0.02, D: 1e-9, a: angle*pi/180}
formulas: {E: -flux(vapour)/1000}
fluids:
  air: still
  liquid: {density: 1000, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - fluid: air
      outline:
        - {name: table, line: [[0, 0], [20*R, 0]]}
        - {name: far, curve: {x: 20*R*cos(s), y: 20*R*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 20*R], [0, 0]]}
    - {fluid: liquid, name: drop, circle: {center: [0, -R/tan(a)], radius: R/sin(a)}}
boundaries:
  axis: symmetry
  table: no-slip
  drop: {free_surface: {tension: 0.06 - 1e-5*(T - 293), evaporation: E}}
fields:
  c: {over: liquid, diffusivity: D, initial: 1, boundaries: {drop: {flux: -c*E}}}
  T:
    over: liquid
    capacity: 4e6
    diffusivity: 0.6
    initial: 293
    boundaries: {table: {value: 293}, drop: {flux: 2.4e9*E}}
  vapour:
    over: air
    capacity: 0
    diffusivity: 2.5e-5
    boundaries: {drop: {value: 0.017*exp(0.06*(T - 293))}, far: {value: 0.007}}
run:
  - transient: {until: 1e5, stop_when: liquid.volume < 0.5*most}
monitors:
  solute: {integral: c, over: liquid}
  coolest: {min: T, over: drop}
  most: {max: liquid.volume, over: time}
