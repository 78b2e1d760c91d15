# Layers stack on the same spines, and the height of the interface on each is an unknown.
title: A periodic wave between two liquids dies away
fluids:
  lower: {density: 5, viscosity: 1}
  upper: {density: 2.5, viscosity: 0.1}
gravity: [0, -1]
geometry:
  spines:
    along: [0, 1]
    columns: [16]
    layers:  # heights are from the base, and a name is of the layer's far side
      - {fluid: lower, name: interface, rows: 16, height: 1 + 0.1*cos(2*pi*s)}
      - {fluid: upper, rows: 16, height: 2}
boundaries:
  left: {periodic: right}  # covers `right` too
  bottom: no-slip
  top: no-slip
  interface: {free_surface: {tension: 100}}
run:
  - transient: {until: 0.1, step: 0.0005}
monitors:
  crest: {value: y, corner: [interface, left]}
