title: An oil drop passes a throat
coordinates: axisymmetric
parameters: {a: 50e-6, U: 0.1, R: 0.7*a}
fluids:
  water: {density: 1000, viscosity: 0.001}
  oil: {density: 900, viscosity: 0.005}
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: inlet, line: [[0, -5*a], [a, -5*a]]}
        - {name: wall, curve: {x: a*(1 - 0.4*exp(-s^2)), y: a*s, s: [-5, 5]}}
        - {name: outlet, line: [[a, 5*a], [0, 5*a]]}
        - {name: axis, line: [[0, 5*a], [0, -5*a]]}
    - {name: drop, fluid: oil, circle: {center: [0, -3*a], radius: R}}
mesh: {size: a/2}
boundaries:
  inlet: {velocity: [0, 2*U*(1 - (x/a)^2)]}
  outlet: {pressure: 0}
  wall: no-slip
  axis: symmetry
  drop: {free_surface: {tension: 0.005}}
run:
  - transient: {until: 1e-3}
monitors:
  push: {mean: p, over: inlet}
  peak: {max: push, over: time}
