# The meniscus is half a circle, or half a sphere.
title: Water wets a narrow gap completely
parameters: {R: 0.5e-3, angle: 0}
fluids: {water: {density: 1000, viscosity: 1e-3}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0,R], y: [0,2*R]}}]}
boundaries:
  left: symmetry
  right: slip
  bottom: no-slip
  top: {free_surface: {tension: 0.072, contact_angle: {right: angle}}}
run: [steady]
monitors: {pressure: {mean: p, over: water}}
