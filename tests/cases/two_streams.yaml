# Water under oil in a channel of 2 mm, in SI units. The interface is flat wherever it is drawn.
parameters: {H: 2e-3, h: 0.4*H, Q: 1e-5, mu1: 1e-3, mu2: 2e-2}
fluids: {oil: {density: 850, viscosity: mu2}, water: {density: 1000, viscosity: mu1}}
gravity: [0, -9.81]
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 5*H], y: [0, H]}}
    - {name: layer, fluid: water, rectangle: {x: [-H, 6*H], y: [-H, h]}}
boundaries:
  left: {flow_rate: Q}
  right: outflow
  bottom: no-slip
  top: no-slip
  layer: {free_surface: {tension: 0.03}}
run: [steady]
monitors:
  flux: {integral: u/Q, over: left}
  end: {value: y/h, corner: [layer_top, right]}
  across: {max: abs(v)*H/Q, over: water}
  level: {mean: p, over: right}
