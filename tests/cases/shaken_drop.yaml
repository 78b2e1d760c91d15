# A ridge on a plate that is shaken along itself. The plate is drawn moving if `drawn` is 1, and
# else gravity has the opposite acceleration, which is the same flow seen from the plate.
parameters: {a: 1e-3, X: 2e-3, w: 100, drawn: 1}
fluids: {oil: {density: 1000, viscosity: 0.1}}
gravity: [(drawn - 1)*X*w^2*cos(w*t), -9.81]
geometry:
  shapes:
    - {fluid: oil, name: drop, circle: {center: [0, 0], radius: a}}
    - name: plate
      rectangle:
        x: [-5*a + drawn*X*(1 - cos(w*t)), 5*a + drawn*X*(1 - cos(w*t))]
        y: [-2*a, 0]
boundaries:
  plate: {navier_slip: {length: 1e-4}}
  drop: {free_surface: {tension: 0.03, contact_angle: {plate: {advancing: 100, receding: 80}}}}
run: [transient: {until: pi/w}]
monitors:
  front: {max: (x - drawn*X*(1 - cos(w*t)))/a, over: plate_top}
  back: {min: (x - drawn*X*(1 - cos(w*t)))/a, over: plate_top}
