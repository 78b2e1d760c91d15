# A slug of water in a tube of oil. Hysteresis holds it until the pressure across it is
# 2 tension (cos(R) - cos(A))/a.
coordinates: axisymmetric
axis: x
parameters: {a: 1e-4, P: 0, A: 110, R: 70}
fluids:
  oil: {density: 850, viscosity: 0.01}
  water: {density: 1000, viscosity: 1e-3}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 8*a], y: [0, a]}}
    - {fluid: water, name: slug, rectangle: {x: [2*a, 4*a], y: [0, a]}}
boundaries:
  left: {pressure: P}
  right: {pressure: 0}
  bottom: symmetry
  top: {navier_slip: {length: 1e-7}}
  slug: {free_surface: {tension: 0.03, contact_angle: {top: {advancing: A, receding: R}}}}
run: [continuation: {parameter: P, to: 400}]
monitors:
  front: {value: x/a, corner: [slug_right, top]}
  back: {value: x/a, corner: [slug_left, top]}
