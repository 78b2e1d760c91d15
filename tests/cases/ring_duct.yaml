# Flow along the x axis between two tubes, whose gradient of pressure is G.
coordinates: axisymmetric
axis: x
parameters: {a: 1e-3, b: 3e-3, L: 2*b, Q: 1e-6, mu: 0.01,
             G: 8*mu*Q/pi/(b^4 - a^4 - (b^2 - a^2)^2/log(b/a))}
fluids: {oil: {density: 900, viscosity: mu}}
geometry: {shapes: [{fluid: oil, rectangle: {x: [0, L], y: [a, b]}}]}
boundaries: {left: {flow_rate: Q}, right: outflow, bottom: no-slip, top: no-slip}
run: [steady]
monitors:
  drop: {mean: p/(G*L), over: left}
  flux: {integral: u/Q, over: right}
