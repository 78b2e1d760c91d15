# A shear flow passes a patch of wall that releases a solute into a thin layer.
parameters: {Pe: 1e5}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[-0.5, 0], [0, 0]]}
        - {name: patch, line: [[0, 0], [1, 0]]}
        - {name: outlet, line: [[1, 0], [1, 0.5]]}
        - {name: stream, line: [[1, 0.5], [-0.5, 0.5], [-0.5, 0]]}
boundaries: {wall: no-slip, patch: no-slip, outlet: {velocity: [y, 0]}, stream: {velocity: [y, 0]}}
fields: {c: {diffusivity: 1/Pe, boundaries: {stream: {value: 0}, patch: {value: 1}}}}
run: [steady]
monitors:
  release: {integral: -flux(c)*Pe^(2/3), over: patch}
  least: {min: c, over: liquid}
