# The other files here are what `menisk run case.yaml` wrote in version 0.1.0.
parameters: {T: 0.2}
fluids:
  liquid: {density: 1, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: surface, curve: {x: s, y: 0.5 + 0.05*cos(pi*s), s: [0, 1]}}
        - {name: wall, line: [[1, 0.45], [1, 0], [0, 0], [0, 0.55]]}
mesh: {size: 0.5}
boundaries:
  wall: slip
  surface: {free_surface: {tension: 1}}
run:
  - transient: {until: T, step: 0.05}
monitors:
  crest: {max: y, over: surface}
output: {formats: []}
