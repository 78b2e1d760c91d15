# The right wall dips into a slot of liquid and comes out again. It is drawn moving if `drawn` is 1,
# and else has that velocity.
parameters: {W: 1e-3, D: 5e-4, T: 1, drawn: 1}
fluids: {oil: {density: 0, viscosity: 0.02}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 2*W], y: [0, 3*W]}}
    - name: plate
      rectangle: {x: [W, 3*W], y: [-5*W - drawn*D*sin(pi*t/T)^2, 9*W - drawn*D*sin(pi*t/T)^2]}
boundaries:
  left: symmetry
  bottom: slip
  plate: {navier_slip: {length: 1e-5, velocity: [0, (drawn - 1)*D*pi/T*sin(2*pi*t/T)]}}
  top:
    free_surface: {tension: 0.02, contact_angle: {plate_left: {advancing: 105, receding: 70}}}
run: [transient: {until: T}]
monitors:
  line: {value: y/W - 3, corner: [top, plate_left]}
  on_plate: line + D/W*sin(pi*t/T)^2
