# The `channel` example with another wall. Any formula of s will do as a height.
title: Steady flow through a channel with a V-shaped dent
parameters:
  Re: 100  # Reynolds number
  A: -0.4  # how far the top wall bulges; negative is inward
  K: 1     # multiplies the columns and the rows
fluids:
  liquid: {density: Re, viscosity: 1}
geometry:
  spines:
    along: [0, 0.5, 1.2, 2.7]  # before, in and after the dent
    columns: [3*K, 12*K, 8*K]
    layers:
      - fluid: liquid
        rows: 10*K
        height: 1 + A*max(0, 1 - abs(s - 0.85)/0.35)  # its kinks fall between columns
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
