# The floor mostly slides, but it lets in q. Unless that is 0 there is no steady state.
title: A tray fills
parameters: {q: 5e-4}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 1], y: [0, 1]}}]}
mesh: {size: 0.1}
boundaries:
  left: no-slip
  right: no-slip
  bottom: {velocity: [6*x*(1-x), q*6*x*(1-x)]}
  top: {free_surface: {tension: 10}}
run: [steady]
monitors:
  through_top: {integral: u*nx + v*ny, over: top}
  through_bottom: {integral: u*nx + v*ny, over: bottom}
