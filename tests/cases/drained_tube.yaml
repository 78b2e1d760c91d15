# A slow meniscus is drawn back into a cone. It jumps from the concave corner, at a speed that
# changes its angle much. Far from the origin, its position has few bits to spare for that speed.
coordinates: axisymmetric
axis: x
parameters: {w: 1e-4, X: 1}
fluids: {oil: {density: 0, viscosity: 0.07}}
geometry:
  shapes:
    - outline:
        - {name: middle, line: [[X, 0], [X + 4*w, 0]]}
        - {name: outlet, line: [[X + 4*w, 0], [X + 4*w, w]]}
        - {name: wall, line: [[X + 4*w, w], [X + 2*w, w], [X, 0.47*w]]}
        - {name: inlet, line: [[X, 0.47*w], [X, 0]]}
    - fluid: oil
      outline:
        - line: [[X, 0], [X + 1.95*w, 0]]
        - {name: front, line: [[X + 1.95*w, 0], [X + 2.05*w, w]]}
        - line: [[X + 2.05*w, w], [X + 2*w, w], [X, 0.47*w], [X, 0]]
boundaries:
  middle: symmetry
  inlet: {flow_rate: -2e-12}
  wall: {navier_slip: {length: 3e-9}}
  front:
    free_surface: {tension: 0.05, pressure: 0, contact_angle: {wall: {advancing: 89, receding: 73}}}
run: [transient: {until: 1, stop_when: line < 1.98}]
monitors:
  line: {value: (x - X)/w, corner: [front, wall]}
