# Without gravity the drop is a piece of a sphere (a circle if planar) that meets the solid at the
# contact angle: centres d apart, with d^2 = R^2 + r^2 - 2 R r cos(angle).
title: A drop on a sphere
coordinates: axisymmetric
parameters: {angle: 50, R: 1}
fluids:
  air: {density: 0.001, viscosity: 0.02}
  liquid: {density: 1, viscosity: 1}
geometry:
  shapes:
    - {fluid: air, rectangle: {x: [0, 2], y: [-1.5, 2.5]}}
    - {fluid: liquid, name: drop, circle: {center: [0, 1.1], radius: 0.6}}
    - {name: solid, circle: {center: [0, 0], radius: R}}
mesh: {size: 0.4, refine: [{near: drop, size: 0.06}]}
boundaries:
  left: symmetry
  right: no-slip
  bottom: no-slip
  top: no-slip
  solid: {navier_slip: {length: 0.1}}
  drop: {free_surface: {tension: 1, contact_angle: {solid: angle}}}
run:
  - steady
monitors:
  rim_x: {value: x, corner: [drop, solid]}
  rim_y: {value: y, corner: [drop, solid]}
  r: (rim_x^2 + (drop.ymax - rim_y)^2)/(2*(drop.ymax - rim_y))
  measured: acos((R^2 + r^2 - (drop.ymax - r)^2)/(2*R*r))*180/pi
