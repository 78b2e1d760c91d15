# Oil is pumped into a closed vessel, and squeezes the air bubble in it.
parameters: {L: 0.01, R: 0.25*L, P: 1e5, K: 1.4, sigma: 0.03, T: 1, Q: 0.5*pi*R^2/T}
fluids: {oil: {density: 900, viscosity: 0.1}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, L], y: [0, L]}}
    - {name: bubble, circle: {center: [L/2, L/2], radius: R}}
boundaries:
  left: {flow_rate: Q}
  right: no-slip
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: sigma, gas: {pressure: P, exponent: K}}}
run: [transient: {until: T}]
monitors:
  level: {mean: p/P, over: oil}
  gas: bubble.pressure/P
