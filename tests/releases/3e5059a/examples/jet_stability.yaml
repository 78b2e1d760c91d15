# Linear stability of a steady state. eigenvalues.csv lists the modes.
# For the dispersion curve: menisk sweep jet_stability.yaml --vary k=0.1:1.1:11
title: The growth rate of a ripple on a thread, as an eigenvalue
coordinates: axisymmetric
parameters:
  Oh: 0.1  # Ohnesorge number
  k: 0.7   # wavenumber, on the thread's radius
fluids:
  liquid: {density: 1, viscosity: Oh}
geometry:
  spines:  # half a wavelength of a plain cylinder
    along: [0, pi/k]
    columns: [24]
    base: [0, s]
    direction: [1, 0]
    names: {base: axis, first: bottom, last: top}
    layers:
      - {fluid: liquid, name: surface, rows: 8, height: 1}
boundaries:
  axis: symmetry
  bottom: symmetry
  top: symmetry
  surface: {free_surface: {tension: 1}}
run:
  - steady
  - stability: {modes: 4}
