# Landau and Levich (1942): as Ca tends to 0 the film is 0.9458 Ca^(2/3) capillary lengths thick.
# The surface is drawn with a film that is much too thick.
title: A plate is drawn out of a bath
parameters: {Ca: 0.01}
fluids:
  liquid: {density: 1e-6, viscosity: 1}
gravity: [0, -1e6/Ca]
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: bottom, line: [[0, -3], [6, -3]]}
        - {name: far, line: [[6, -3], [6, 0]]}
        - {name: surface, line: [[6, 0], [1.1, 0]]}
        - {name: surface, curve: {x: 1.1 - cos(s), y: 1 - sin(s), s: [pi/2, 0]}}
        - {name: surface, line: [[0.1, 1], [0.1, 5]]}
        - {name: outlet, line: [[0.1, 5], [0, 5]]}
        - {name: plate, line: [[0, 5], [0, -3]]}
mesh: {size: 0.5, refine: [{near: surface, size: 0.08}]}
boundaries:
  bottom: {pressure: 3/Ca}
  far: slip
  plate: {velocity: [0, 1]}
  outlet: {velocity: [0, free]}
  surface: {free_surface: {tension: 1/Ca}}
run:
  - steady
monitors:
  film: {value: x, corner: [surface, outlet]}
  ratio: film/(0.9458*Ca^(2/3))
