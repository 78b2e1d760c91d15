# Nothing holds the drop: it falls freely, and rounds into a circle of the same area.
title: An elliptical drop in flight
parameters: {rho: 1, g: 1, U: 1}
fluids:
  liquid: {density: rho, viscosity: 1}
gravity: [0, -g]
geometry:
  shapes:
    - {fluid: liquid, name: drop, ellipse: {center: [0, 0], radii: [2, 0.5], angle: 30}}
mesh: {size: 0.2}
boundaries:
  drop: {free_surface: {tension: 5}}
initial: {velocity: [U, 0]}
run:
  - transient: {until: 4, step: 0.05}
monitors:
  pressure: {mean: p, over: liquid}
