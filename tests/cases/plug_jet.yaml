# A jet of water that moves as a plug, with the pressure tension/R inside it.
coordinates: axisymmetric
parameters: {R: 5e-4, U: 2, sigma: 0.072}
fluids: {water: {density: 1000, viscosity: 1e-3}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0, R], y: [0, 10*R]}}]}
boundaries:
  left: symmetry
  right: {free_surface: {tension: sigma}}
  bottom: {flow_rate: pi*R^2*U}
  top: outflow
run: [steady]
monitors:
  end: {value: x/R, corner: [right, top]}
  hoop: {mean: p*R/sigma, over: water}
