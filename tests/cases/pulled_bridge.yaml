# A slow ridge between two plates that part. Its surface is an arc, whose lines hold until the
# angle has fallen to R.
parameters: {H: 1e-3, lift: 1.0, T: 100, A: 110, R: 60}
fluids: {oil: {density: 0, viscosity: 0.02}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, H], y: [0, "H*(1 + lift*sin(pi/2*min(t/T, 1))^2)"]}}
boundaries:
  left: symmetry
  bottom: {navier_slip: {length: 1e-5}}
  top: {navier_slip: {length: 1e-5}}
  right:
    free_surface:
      tension: 0.02
      contact_angle: {bottom: {advancing: A, receding: R}, top: {advancing: A, receding: R}}
run: [transient: {until: T}]
monitors:
  gap: {value: y/H, corner: [right, top]}
  upper: {value: x/H, corner: [right, top]}
  lower: {value: x/H, corner: [right, bottom]}
