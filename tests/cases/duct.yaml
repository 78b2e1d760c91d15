# Water in a slit of 1 mm. The pressure falls by 12 mu Q L/H^3, and the peak speed is 1.5 Q/H.
parameters: {H: 1e-3, L: 2*H, Q: 1e-4, mu: 1e-3}
fluids: {water: {density: 1000, viscosity: mu}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0, L], y: [0, H]}}]}
boundaries: {left: {flow_rate: Q}, right: outflow, bottom: no-slip, top: no-slip}
run: [steady]
monitors:
  drop: {mean: p*H^3/(12*mu*Q*L), over: left}
  flux: {integral: u/Q, over: right}
  middle: {value: u*H/Q, at: [0, H/2]}
  across: {max: abs(v*H/Q), over: water}
