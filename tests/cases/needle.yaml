# A piston pushes ink out of a needle, over whose end it spreads. The first shape reaches into the
# needle's wall and is flush with its end, where its outline is no wall.
coordinates: axisymmetric
parameters: {a: 4e-4, angle: 50}
fluids: {ink: {density: 0, viscosity: 0.1}}
geometry:
  shapes:
    - {fluid: ink, name: column, rectangle: {x: [0, 1.1*a], y: [0, (3 - t)*a]}}
    - {name: needle, rectangle: {x: [a, 1.5*a], y: [0, 4*a]}}
boundaries:
  column_left: symmetry
  column_top: no-slip
  needle: {navier_slip: {length: 1e-5}}
  column_bottom: {free_surface: {tension: 0.05, contact_angle: {needle: angle}}}
run: [transient: {until: 0.8}]
monitors:
  reach: {max: x/a, over: column_bottom}
  apex: {min: y/a, over: column_bottom}
