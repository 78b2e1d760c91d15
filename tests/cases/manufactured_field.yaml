# The source makes `exact` the field in a stagnation flow, with a diffusivity that depends on it.
parameters: {D: 1, n: 4}
formulas:
  phase: 2*x + y
  exact: sin(phase)
fluids: {liquid: {density: 0, viscosity: 1}}
geometry: {spines: {along: [0, 1], columns: [n], layers: [{fluid: liquid, rows: n, height: 1}]}}
boundaries:
  {left: &flow {velocity: [1 + x, -y]}, right: *flow, bottom: *flow, top: *flow}
fields:
  c:
    diffusivity: D*(2 + c)
    source: (2 + 2*x - y)*cos(phase) + 5*D*((2 + exact)*exact - cos(phase)^2)
    boundaries:
      left: {value: exact}
      top: {value: exact}
      bottom: {flux: D*(2 + exact)*cos(phase)}
      right: {flux: -2*D*(2 + c)*cos(phase)}
run: [steady]
monitors:
  square: {integral: (c - exact)^2, over: liquid}
  error: sqrt(square)
