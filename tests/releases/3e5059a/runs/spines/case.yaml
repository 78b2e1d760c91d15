# Two periodic layers on spines, with frames.
fluids:
  lower: {density: 5, viscosity: 1}
  upper: {density: 2.5, viscosity: 0.5}
gravity: [0, -1]
geometry:
  spines:
    along: [0, 1]
    columns: [6]
    layers:
      - {fluid: lower, name: interface, rows: 2, height: 0.3 + 0.01*cos(2*pi*s)}
      - {fluid: upper, rows: 2, height: 0.5 + 0.1*(s*(1 - s))^2}
boundaries:
  left: {periodic: right}
  bottom: no-slip
  top: no-slip
  interface: {free_surface: {tension: 100}}
run:
  - transient: {until: 0.04, step: 0.002}
monitors:
  crest: {value: y, corner: [interface, left]}
output: {formats: [vtu, report], every: 0.02}
