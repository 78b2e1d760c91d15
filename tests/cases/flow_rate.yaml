# Poiseuille flow in a pipe, from its flow rate: the pressure falls by 8 Q L/pi.
coordinates: axisymmetric
fluids: {liquid: {density: 20, viscosity: 1}}
geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 1], y: [0, 5]}}]}
boundaries: {left: symmetry, right: no-slip, bottom: {flow_rate: pi}, top: outflow}
run: [steady]
monitors:
  inlet: {mean: p, over: bottom}
  outlet: {mean: p, over: top}
  centre: {value: v, at: [0, 0]}
