# The lengths are in capillary lengths.
title: A plate plunges into a bath
parameters: {Ca: 0.01, angle: 60}
fluids:
  liquid: {density: 1e-6, viscosity: 1}
gravity: [0, -1e6/Ca]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 6], y: [-4, 0]}}
boundaries:
  bottom: {pressure: 4/Ca}
  right: slip
  left: {velocity: [0, -1]}
  top: {free_surface: {tension: 1/Ca, contact_angle: {left: angle}}}
run: [steady]
monitors:
  line: {value: y, corner: [top, left]}
