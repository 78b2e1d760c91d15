# A viscosity may be any formula of shear_rate. Here the flux is n/(2n + 1).
title: A power-law liquid pushed through a channel
parameters:
  n: 0.5  # below 1 it thins, above 1 it thickens
fluids:
  paste:
    density: 0
    viscosity: (1e-12 + shear_rate^2)^((n - 1)/2)  # the 1e-12 keeps it finite at rest
geometry:
  spines:  # the upper half
    along: [0, 1]
    columns: [4]
    layers:
      - {fluid: paste, rows: 16, height: 1}
boundaries:
  left: {pressure: 1}
  right: {pressure: 0}
  bottom: symmetry
  top: no-slip
run:
  - steady
monitors:
  flux: {integral: u, over: right}
