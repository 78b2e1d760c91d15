# A long bubble in a tube slides on a film at rest, and so outruns the liquid. Bretherton (1961)
# gave the film's thickness as Ca tends to 0; Aussillous and Quéré (2000) fitted it up to Ca = 1.
title: A long bubble lays a film in a tube
coordinates: axisymmetric
parameters:
  Ca: 0.04  # capillary number, on the liquid's mean speed
  a: 0.85   # the bubble starts as a capsule of this radius
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 1], y: [0, 22]}}
    - name: bubble
      outline:  # clipped at the axis
        - curve: {x: a*cos(s), y: 3 + a*sin(s), s: [-pi, 0]}
        - line: [[a, 3], [a, 9]]
        - curve: {x: a*cos(s), y: 9 + a*sin(s), s: [0, pi]}
        - line: [[-a, 9], [-a, 3]]
mesh:
  size: 0.3
  refine: [{near: bubble, size: 0.12}]
boundaries:
  bottom: {velocity: [0, 2*(1 - x^2)]}
  top: {velocity: [0, free]}
  left: symmetry
  right: no-slip
  bubble: {free_surface: {tension: 1/Ca, volume: constant}}
run:
  - transient: {until: 7, tolerance: 1e-4}
monitors:
  moment: {integral: -y*(u*nx + v*ny), over: bubble}
  speed: moment/bubble.volume  # of the bubble's centroid
  film: 1 - 1/sqrt(speed)      # from the balance of mass
  bretherton: 1.34*(Ca*speed)^(2/3)
  aussillous_quere: bretherton/(1 + 2.5*bretherton)
