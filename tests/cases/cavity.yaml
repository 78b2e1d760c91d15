# The lid-driven cavity of Botella and Peyret (1998).
parameters: {Re: 1000}
fluids: {f: {density: 1, viscosity: 1/Re}}
geometry: {shapes: [{fluid: f, rectangle: {x: [0, 1], y: [0, 1]}}]}
boundaries: {left: no-slip, right: no-slip, bottom: no-slip, top: {velocity: [1, 0]}}
run: [steady]
monitors:
  umin: {value: u, at: [0.5, 0.1717]}
  vmax: {value: v, at: [0.1578, 0.5]}
  vmin: {value: v, at: [0.9092, 0.5]}
