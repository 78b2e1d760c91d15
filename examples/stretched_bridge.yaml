title: A bridge of oil, stretched between two discs
# The upper disc rises by L in the time T, and stops. The oil stays pinned to both rims, and
# settles to a shape that sags under its weight.
coordinates: axisymmetric
parameters: {R: 1e-3, H: 1e-3, L: 0.8e-3, T: 0.05}
gravity: [0, -9.81]
fluids:
  oil: {density: 960, viscosity: 0.1}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, R], y: [0, "H + L*sin(pi/2*min(t/T, 1))^2"]}}
boundaries:
  left: symmetry
  bottom: no-slip
  top: no-slip
  right: {free_surface: {tension: 0.021}}
run:
  - transient: {until: 0.3}
monitors:
  neck: {min: x, over: right}
  pull: {force: y, over: top}
