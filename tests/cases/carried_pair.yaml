# A uniform flow crosses a doubly periodic box. No line along x or y passes both bodies.
fluids: {liquid: {density: 1, viscosity: 0.5}, oil: {density: 2, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 1], y: [0, 1]}}
    - {name: drop, fluid: oil, circle: {center: [0.3, 0.3], radius: 0.26}}
    - {name: bubble, circle: {center: [0.72, 0.72], radius: 0.24}}
mesh: {size: 0.2}
boundaries:
  left: {periodic: right}
  bottom: {periodic: top}
  drop: {free_surface: {tension: 1}}
  bubble: {free_surface: {tension: 1, gas: {pressure: 100}}}
initial: {velocity: [1, -0.7]}
run: [transient: {until: 1.2}]
