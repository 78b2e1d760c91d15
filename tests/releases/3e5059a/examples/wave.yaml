# The simplest free surface in time: a wave is let go from rest, and rings down.
# The mesh can also move as an elastic solid: --set mesh.motion=pseudo-solid
title: A capillary wave on a viscous layer
fluids:
  liquid: {density: 5, viscosity: 1}
gravity: [0, -1]
geometry:
  spines:
    along: [0, 1]
    columns: [16]
    layers:
      - {fluid: liquid, rows: 16, height: 1 + 0.1*cos(2*pi*s)}  # the surface at t = 0
boundaries:
  left: slip  # the surface slides along these walls, at 90 degrees
  right: slip
  bottom: no-slip
  top: {free_surface: {tension: 100}}
run:
  - transient: {until: 0.2, step: 0.0005}
monitors:
  crest: {value: y, corner: [top, left]}
