# A slit that moves at (a, b) while it widens at the rate w. The flow rate is that through its inlet.
parameters: {H: 1e-3, L: 2*H, Q: 1e-5, mu: 0.1, a: 2e-3, b: 1e-3, w: 0}
fluids: {oil: {density: 0, viscosity: mu}}
geometry: {shapes: [{fluid: oil, rectangle: {x: [a*t, L + a*t], y: [b*t, H + (b + w)*t]}}]}
mesh: {resolution: 0.4}
boundaries: {left: {flow_rate: Q}, right: outflow, bottom: no-slip, top: no-slip}
run: [transient: {until: 0.5}]
monitors:
  drop: {mean: p*H^3/(12*mu*Q*L), over: left}
  flux: {integral: (u - a)/Q, over: left}
  across: {max: abs(v - b - w*(y - b*t)/(H + w*t))*H/Q, over: left}
