# A ripple on a liquid thread grows if it is longer than the thread's circumference.
# `jet_stability` finds the same rate as an eigenvalue, and `pinch_off` goes on to the end.
title: The Rayleigh-Plateau instability of a viscous thread
coordinates: axisymmetric  # x is the radius and y the axis
parameters:
  Oh: 0.1   # Ohnesorge number
  k: 0.7    # wavenumber, on the thread's radius
  a0: 1e-4  # amplitude of the ripple
fluids:
  liquid: {density: 1, viscosity: Oh}
geometry:
  spines:  # half a wave, on spines that point away from the axis
    along: [0, pi/k]
    columns: [24]
    base: [0, s]
    direction: [1, 0]
    names: {base: axis, first: bottom, last: top}
    layers:
      - {fluid: liquid, name: surface, rows: 8, height: 1 + a0*cos(k*s)}
boundaries:
  axis: symmetry
  bottom: symmetry
  top: symmetry
  surface: {free_surface: {tension: 1}}
run:
  - transient: {until: 16, step: 0.05}
monitors:
  crest: {value: x, corner: [surface, bottom]}
  neck: {value: x, corner: [surface, top]}
  log_amplitude: log((crest - neck)/2)  # its slope in time is the growth rate
