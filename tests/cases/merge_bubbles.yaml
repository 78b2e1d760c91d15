title: A flow pushes two planar bubbles together, and stops
parameters: {r: 0.3, dx: 0.02}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [-2, 2], y: [-2, 2]}}
    - {name: a, circle: {center: [dx, 0.5], radius: 0.4}}
    - {name: b, circle: {center: [-dx, -0.4], radius: r}}
topology: {film: 0.02}
boundaries:
  left: {velocity: [x*(t < 1.5), -y*(t < 1.5)]}
  right: {velocity: [x*(t < 1.5), -y*(t < 1.5)]}
  bottom: {velocity: [x*(t < 1.5), -y*(t < 1.5)]}
  top: {velocity: [x*(t < 1.5), -y*(t < 1.5)]}
  a: {free_surface: {tension: 5, volume: constant}}
  b: {free_surface: {tension: 5, volume: constant}}
run: [transient: {until: 4}]
