# Water falls from a tap. Bernoulli's equation, with the pressure tension/radius, gives its radius.
coordinates: axisymmetric
parameters: {R: 1e-3, U: 0.5, L: 10*R}
gravity: [0, -9.81]
fluids: {water: {density: 1000, viscosity: 1e-3}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0, R], y: [-L, 0]}}]}
boundaries:
  top: {flow_rate: pi*R^2*U}
  bottom: outflow
  left: symmetry
  right: {free_surface: {tension: 0.072}}
run: [steady]
monitors:
  end: {value: x/R, corner: [right, bottom]}
