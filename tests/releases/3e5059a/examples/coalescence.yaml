# Tension pulls two touching cylinders into one. Hopper (1990) solved this exactly: the outline
# keeps the form below while m falls from 1, at first touch, to 0, a circle.
title: Two viscous cylinders merge
parameters:
  m: 0.7
  c: sqrt(2)*(1 - m^2)/sqrt(1 + m^2)  # gives each cylinder a radius of 1
fluids:
  melt: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: melt
      outline:  # one quarter, as a closed chain of named pieces
        - {name: waist, line: [[0, 0], [c/(1 + m), 0]]}
        - name: surface
          curve:
            x: c*(1 + m)*cos(s)/(1 + m^2 + 2*m*cos(2*s))
            y: c*(1 - m)*sin(s)/(1 + m^2 + 2*m*cos(2*s))
            s: [0, pi/2]
        - {name: centreline, line: [[0, c/(1 - m)], [0, 0]]}
mesh:
  size: 0.1
  outline: {refine: 0.02, coarsen: 0.005}  # tighter than the default, for the sharp neck
boundaries:
  waist: symmetry
  centreline: symmetry
  surface: {free_surface: {tension: 1}}
run:
  - transient: {until: 1.0116813, tolerance: 1e-5}  # when m is 0.3
monitors:
  neck: {value: x, corner: [surface, waist]}
