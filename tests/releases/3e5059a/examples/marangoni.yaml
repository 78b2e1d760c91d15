# The surface is pulled toward higher tension, and the liquid returns along the bottom.
# Away from the ends, u = y (3y - 2)/4.
title: Marangoni flow in a shallow tray
fluids:
  liquid: {density: 0, viscosity: 1}
geometry:
  spines:
    along: [-5, 5]
    columns: [60]
    layers:
      - {fluid: liquid, rows: 6, height: 1}
boundaries:
  left: no-slip
  right: no-slip
  bottom: no-slip
  top: {free_surface: {tension: 1e5 + x}}  # the gradient drives; the large mean keeps it flat
run:
  - steady
monitors:
  u_mid: {value: u, at: [0, 0.5]}
