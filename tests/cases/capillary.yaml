# Its foot stands in a bath. The monitor is 1 at Jurin's height.
title: Oil rises in a capillary tube
coordinates: axisymmetric
parameters:
  R: 1e-3
  mu: 1e-3
  angle: 0
  H: 2*0.03*cos(angle*pi/180)/(9000*R) + 2*R
  viscous: 8*mu*H/(9000*R^2)
  ringing: 900*R^2/(4*mu)
fluids:
  oil: {density: 900, viscosity: mu}
gravity: [0, -10]
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, R], y: [0, 2*R]}}
boundaries:
  left: symmetry
  right: {navier_slip: {length: R/100}}
  bottom: {pressure: 9000*2*R}
  top: {free_surface: {tension: 0.03, contact_angle: {right: angle}}}
run:
  - transient: {until: 8*(viscous + ringing)}
monitors:
  height: oil.volume/(pi*R^2*H)
