# A lens floats between two fluids. Neumann's triangle gives its angles, and it is made of two caps.
# It is drawn as a unit circle that meets the interface at `angle` degrees.
parameters: {above: 0.8, below: 1.2, angle: 90, a: angle*pi/180}
fluids:
  upper: {density: 0, viscosity: 1}
  lower: {density: 0, viscosity: 1}
  oil: {density: 0, viscosity: 1}
geometry:
  shapes:
    - {fluid: upper, rectangle: {x: [0, 4], y: [-3, 3]}}
    - {fluid: lower, name: pool, rectangle: {x: [0, 4], y: [-3, 0]}}
    - fluid: oil
      name: lens
      outline:
        - {name: cap, curve: {x: sin(s), y: cos(a) - cos(s), s: [a, 2*pi - a]}}
        - {name: keel, curve: {x: sin(s), y: cos(a) - cos(s), s: [-a, a]}}
boundaries:
  left: symmetry
  right: slip
  top: no-slip
  bottom: no-slip
  pool_top: {free_surface: {tension: 1}}
  cap: {free_surface: {tension: above}}
  keel: {free_surface: {tension: below}}
run: [steady]
monitors:
  rim: {value: x, corner: [cap, pool_top]}
