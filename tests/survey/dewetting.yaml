# A film with a thin spot ruptures on its wall, and the hole grows.
#~ angle 30 120
#~ mu 0.01 1 log
#: len(events('touch')) >= 1
#: drift('oil.volume') <= 1e-4
#: last('wet') <= 0.95
parameters: {H: 1e-4, angle: 60, mu: 0.1}
fluids:
  oil: {density: 900, viscosity: mu}
geometry:
  shapes:
    - fluid: oil
      outline:
        - {name: sides, line: [[0, H], [0, 0]]}
        - {name: wall, line: [[0, 0], [20*H, 0]]}
        - {name: sides, line: [[20*H, 0], [20*H, H]]}
        - {name: surface, curve: {x: H*s, y: H*(1 - 0.96*exp(-(s - 8)^2/2)), s: [20, 0]}}
topology: {film: 0.05*H}
boundaries:
  sides: symmetry
  wall: {navier_slip: {length: 0.02*H}}
  surface: {free_surface: {tension: 0.03, contact_angle: {wall: angle}}}
run:
  - transient: {until: 200*mu*H/0.03 + 0.002}
monitors:
  wet: {integral: 1/(20*H), over: wall}
