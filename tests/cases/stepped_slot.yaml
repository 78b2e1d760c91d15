# A slow meniscus is pushed along a slot whose half width changes from w to h w. Away from the step
# its pressure is -tension cos(angle) over the half width.
parameters: {w: 1e-4, h: 0.9, angle: 80, T: 100, travel: 0.4}
fluids: {water: {density: 0, viscosity: 1e-3}}
geometry:
  shapes:
    - outline:
        - {name: middle, line: [[0, 0], [4*w, 0]]}
        - {name: outlet, line: [[4*w, 0], [4*w, h*w]]}
        - {name: wall, line: [[4*w, h*w], [1.2*w, h*w], [1.2*w, w], [0, w]]}
        - {name: inlet, line: [[0, w], [0, 0]]}
    - {fluid: water, name: plug, rectangle: {x: [0, w], y: [0, w]}}
boundaries:
  middle: symmetry
  inlet: {flow_rate: travel*w^2/T}
  wall: {navier_slip: {length: 1e-5}}
  plug_right: {free_surface: {tension: 0.072, pressure: 0, contact_angle: {wall: angle}}}
run: [transient: {until: T}]
monitors:
  line_x: {value: x/w, corner: [plug_right, wall]}
  line_y: {value: y/w, corner: [plug_right, wall]}
  suction: {mean: -p*w/0.072, over: inlet}
  lost: 1 + travel*t/T - water.volume/w^2
