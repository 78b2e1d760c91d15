# The pressure round a bubble is raised from 1 to P. At rest (P + 2 tension/R) R^(3 K) = 1 + 2 tension.
coordinates: axisymmetric
parameters: {P: 2, K: 1}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: far, curve: {x: 10*cos(s), y: 10*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 10], [0, 0]]}
        - {name: plane, line: [[0, 0], [10, 0]]}
    - {name: bubble, circle: {center: [0, 0], radius: 1}}
boundaries:
  far: {pressure: P}
  axis: symmetry
  plane: symmetry
  bubble: {free_surface: {tension: 0.5, gas: {pressure: 2, exponent: K}}}
run: [transient: {until: 20}]
