# Without gravity a meniscus is an arc of radius 0.5/cos(angle). The liquid keeps its volume.
# Try --set angle=150, or a round tube: --set coordinates=axisymmetric
title: A meniscus at rest in a slot
parameters:
  angle: 60  # degrees, through the liquid
fluids:
  liquid: {density: 1, viscosity: 1}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 0.5], y: [0, 1]}}  # the right half, drawn flat
mesh: {size: 0.05}
boundaries:
  left: symmetry
  right: slip
  bottom: no-slip
  top: {free_surface: {tension: 1, contact_angle: {right: angle}}}
run:
  - steady
monitors:
  pressure: {value: p, at: [0.25, 0.3]}
  wall: {value: y, corner: [top, right]}
  centre: {value: y, corner: [top, left]}
  speed: {max: sqrt(u^2 + v^2), over: liquid}  # all of it is error
