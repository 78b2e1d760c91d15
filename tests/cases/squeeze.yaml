# A disc is pressed onto a film of oil. Stefan's law has the force 3 pi mu V R^4 / (2 h^3).
coordinates: axisymmetric
parameters: {R: 0.01, H: 4e-4, V: 1e-5, mu: 0.1, T: 20}
fluids: {oil: {density: 900, viscosity: mu}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, R], y: [0, H - V*t]}}
boundaries: {left: symmetry, bottom: no-slip, top: no-slip, right: {pressure: 0}}
run: [transient: {until: T}]
monitors:
  force: {force: y, over: top}
  stefan: force/(1.5*pi*mu*V*R^4/(H - V*t)^3)
