# A pinned meniscus, stopped along its branch. It is an arc with P = 2 apex/(1 + apex^2).
parameters: {P: 0.1}
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: inlet, line: [[0, -1], [1, -1]]}
        - {name: wall, line: [[1, -1], [1, 0]]}
        - {name: surface, line: [[1, 0], [0, 0]]}
        - {name: centreline, line: [[0, 0], [0, -1]]}
mesh: {size: 0.3}
boundaries:
  inlet: {pressure: P}
  wall: no-slip
  centreline: symmetry
  surface: {free_surface: {tension: 1}}
run:
  - steady
  - continuation: {parameter: P, to: 0.9, step: 0.1}
monitors:
  apex: {value: y, corner: [surface, centreline]}
output: {formats: []}
