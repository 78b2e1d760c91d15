# Stokes's drag, 6 pi, with his solution imposed far away; and Archimedes' buoyancy, 4 pi/3.
title: The force on a sphere
coordinates: axisymmetric
parameters: {U: 1, g: 0}
fluids:
  liquid: {density: 1e-9, viscosity: 1}
gravity: [0, -1e9*g]
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: far, curve: {x: 4*cos(s), y: 4*sin(s), s: [-pi/2, pi/2]}}
        - {name: axis, line: [[0, 4], [0, -4]]}
    - {name: sphere, circle: {center: [0, 0], radius: 1}}
mesh: {size: 0.5, refine: [{near: sphere, size: 0.1}]}
boundaries:
  axis: symmetry
  sphere: no-slip
  far: {velocity: [-U*x*y*45/4096, U*(1 - 3/16 - 1/256 - y^2*45/4096)]}
run:
  - steady
monitors:
  force: {force: y, over: sphere}
