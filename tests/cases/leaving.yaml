title: A bubble is carried out of its channel
parameters: {Ca: 1, R: 0.25}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 3], y: [0, 1]}}
    - {name: bubble, circle: {center: [1.5, 0.5], radius: R}}
boundaries:
  left: {velocity: [y*(1 - y), 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: 1/Ca, volume: constant}}
run: [transient: {until: 14}]
monitors: {inlet: {mean: p, over: left}}
