# A wall starts to slide at the time t0 (Stokes's first problem). The ratio is to the exact force.
parameters: {T: 1, t0: 0}
fluids: {l: {density: 1000, viscosity: 1e-3}}
geometry: {shapes: [{fluid: l, rectangle: {x: [0,0.2], y: [0,0.1]}}]}
boundaries: {bottom: {velocity: [0.1*(t>=t0),0]}, top: slip, left: {periodic: right}}
run: [{transient: {until: t0+T}}]
monitors:
  F: {force: x, over: bottom}
  ratio: -F/(0.2*1e-3*0.1/sqrt(pi*1e-6*(t-t0)))
