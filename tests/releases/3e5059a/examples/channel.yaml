# The mesh is built on spines: straight lines that rise from a base to the far wall.
# Try the other element: --set mesh.element=crouzeix-raviart
title: Steady flow through a constricted channel
parameters:
  Re: 100  # Reynolds number
  A: -0.4  # how far the top wall bulges; negative is inward
  K: 1     # multiplies the columns and the rows
fluids:
  liquid: {density: Re, viscosity: 1}
geometry:
  spines:
    along: [0, 0.5, 1.2, 2.7]  # before, in and after the constriction
    columns: [3*K, 12*K, 8*K]
    layers:
      - fluid: liquid
        rows: 10*K
        height: if(s > 0.5 && s < 1.2, 1 + A*sin(pi*(s - 0.5)/0.7), 1)  # s runs along the base
boundaries:
  left: {velocity: [y*(1 - y), 0]}
  right: {velocity: [free, 0]}  # an outlet, which also sets the level of the pressure
  bottom: no-slip
  top: no-slip
run:
  - steady
monitors:  # each is a column of trace.csv
  p_inlet: {value: p, at: [0.05, 0.53]}
  u_throat: {value: u, at: [0.87, 0.31]}
  v_wake: {value: v, at: [1.6, 0.83]}
  p_outlet: {value: p, at: [2.5, 0.47]}
