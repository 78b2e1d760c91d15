# An air bubble of 1 mm rings in a ball of water, whose pressure has risen by a thousandth.
coordinates: axisymmetric
parameters: {R: 1e-3, far: 20*R, sigma: 0.072, P: 1e5, rise: 1e-3, K: 1.4}
fluids: {water: {density: 1000, viscosity: 1e-3}}
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: far, curve: {x: far*cos(s), y: far*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, far], [0, 0]]}
        - {name: plane, line: [[0, 0], [far, 0]]}
    - {name: bubble, circle: {center: [0, 0], radius: R}}
boundaries:
  far: {pressure: P*(1 + rise)}
  axis: symmetry
  plane: symmetry
  bubble: {free_surface: {tension: sigma, gas: {pressure: P + 2*sigma/R, exponent: K}}}
run: [transient: {until: 1e-3}]
monitors:
  swing: bubble.pressure - P*(1 + rise) - 2*sigma/R
