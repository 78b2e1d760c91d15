# A piston in a sealed tube sweeps 70% of the volume of the bubble there.
coordinates: axisymmetric
parameters: {R: 5e-3, L: 0.01, a: 2e-3, P: 1e5, K: 1.4, U: 0.7*4/3*a^3/R^2}
fluids: {oil: {density: 900, viscosity: 0.1}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, R], y: [U*t, L]}}
    - {name: bubble, circle: {center: [0, L/2], radius: a}}
boundaries:
  left: symmetry
  right: slip
  top: no-slip
  bottom: no-slip
  bubble: {free_surface: {tension: 0.03, gas: {pressure: P, exponent: K}}}
run: [transient: {until: 1}]
monitors:
  gas: bubble.pressure/P
