# Water glides along a level floor, at a Reynolds number of 2000. The floor may rise by 2 A and sink again.
parameters: {h: 0.02, L: 3*h, U: 0.1, mu: 1e-3, A: 0, omega: 30}
gravity: [0, -9.81]
fluids: {water: {density: 1000, viscosity: mu}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0, L], y: [A*(1 - cos(omega*t)), h]}}]}
boundaries:
  left: {flow_rate: U*h}
  right: outflow
  bottom: slip
  top: {free_surface: {tension: 0.072}}
run: [steady]
monitors:
  ripple: {max: abs((y - A*(1 - cos(omega*t)))/h - 1), over: top}
