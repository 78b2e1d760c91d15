# A long, low hump runs along 10 cm of water, and out of the domain.
parameters: {h: 0.1, a: 0.02*h, w: 4*h, L: 30*h, g: 9.81, c: sqrt(g*h), U: 0}
fluids: {water: {density: 1000, viscosity: 1e-3}}
gravity: [0, -g]
geometry:
  spines:
    along: [0, L]
    columns: [30]
    layers: [{fluid: water, rows: 2, height: h + a*exp(-((s - L/2)/w)^2)}]
boundaries:
  left: {velocity: [U, free]}
  right: outflow
  bottom: slip
  top: {free_surface: {tension: 0.072}}
initial: {velocity: [U + c*a/h*exp(-((x - L/2)/w)^2), 0]}
run: [transient: {until: 1.2*L/c}]
monitors:
  height: {max: abs(y - h)/a, over: top}
