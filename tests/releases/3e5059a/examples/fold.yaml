# A surface pinned to the edges of a slot is a circular arc, with P = 2 apex/(1 + apex^2).
# The pressure peaks at the semicircle. Continuation follows the branch round that fold.
title: Blowing a meniscus out of a slot, past its highest pressure
parameters: {P: 0.1}
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:  # the right half
        - {name: inlet, line: [[0, -1], [1, -1]]}
        - {name: wall, line: [[1, -1], [1, 0]]}
        - {name: surface, line: [[1, 0], [0, 0]]}
        - {name: centreline, line: [[0, 0], [0, -1]]}
mesh: {size: 0.1}
boundaries:
  inlet: {pressure: P}
  wall: no-slip
  centreline: symmetry
  surface: {free_surface: {tension: 1}}
run:
  - steady
  - continuation: {parameter: P, to: 2, stop_when: apex > 1.5}  # P never gets to 2
monitors:
  apex: {value: y, corner: [surface, centreline]}
