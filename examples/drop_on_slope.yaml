# A ridge of water lies on a plate, which is tilted. Hysteresis holds it until its weight along the
# plate exceeds tension (cos(receding) - cos(advancing)), at a tilt of 46.1 degrees here. The
# front gives way first. With --set slope=60 the run ends where the back does too.
title: A drop held on a slope
parameters:
  a: 1.5e-3     # m, the radius of the half circle that it starts as
  slope: 40     # degrees, at the end
  tilt: 0       # degrees, at the start
  advancing: 100
  receding: 80
fluids:
  water: {density: 1000, viscosity: 1e-3}
gravity: [9.81*sin(tilt*pi/180), -9.81*cos(tilt*pi/180)]
geometry:
  shapes:
    - {fluid: water, name: drop, circle: {center: [0, 0], radius: a}}
    - {name: plate, rectangle: {x: [-5*a, 50*a], y: [-2*a, 0]}}
boundaries:
  plate: {navier_slip: {length: 1e-8}}
  drop:
    free_surface:
      tension: 0.072
      contact_angle: {plate: {advancing: advancing, receding: receding}}
run:
  - continuation: {parameter: tilt, to: slope}
monitors:
  front: {max: x, over: plate_top}
  back: {min: x, over: plate_top}
  grip: {force: x, over: plate_top}  # N per metre of the ridge
