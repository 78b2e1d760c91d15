# Oil is fed inside a liquid as viscous. The core ends at the radius that holds its share of a parabola.
coordinates: axisymmetric
parameters: {R: 1e-3, a: 0.5*R, core_rate: 1e-8, sheath_rate: 9e-8}
fluids: {syrup: {density: 1200, viscosity: 0.1}, oil: {density: 900, viscosity: 0.1}}
geometry:
  shapes:
    - fluid: syrup
      outline:
        - {name: inner, line: [[0, 0], [a, 0]]}
        - {name: outer, line: [[a, 0], [R, 0]]}
        - {name: wall, line: [[R, 0], [R, 4*R]]}
        - {name: outlet, line: [[R, 4*R], [0, 4*R]]}
        - {name: axis, line: [[0, 4*R], [0, 0]]}
    - {name: core, fluid: oil, rectangle: {x: [-R, a], y: [-R, 5*R]}}
boundaries:
  inner: {flow_rate: core_rate}
  outer: {flow_rate: sheath_rate}
  outlet: outflow
  axis: symmetry
  wall: no-slip
  core: {free_surface: {tension: 1e-3}}
run: [steady]
monitors:
  end: {value: x/R, corner: [core_right, outlet]}
