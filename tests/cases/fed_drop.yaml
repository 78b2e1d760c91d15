# A hemisphere is fed through a hole in its plate, and sucked back. That is slow, so it is a
# spherical cap or an arc.
coordinates: axisymmetric
parameters: {a: 1e-3, T: 100, gain: 3, V: 2*pi/3*a^3, A: 110, R: 60}
fluids: {oil: {density: 0, viscosity: 0.02}}
geometry:
  shapes:
    - fluid: oil
      outline:
        - {name: hole, line: [[0, 0], [a/3, 0]]}
        - {name: plate, line: [[a/3, 0], [a, 0]]}
        - {name: surface, curve: {x: a*cos(s), y: a*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, a], [0, 0]]}
boundaries:
  axis: symmetry
  hole: {flow_rate: gain*V*pi/T*sin(2*pi*t/T)}
  plate: {navier_slip: {length: 1e-5}}
  surface: {free_surface: {tension: 0.02, contact_angle: {plate: {advancing: A, receding: R}}}}
run: [transient: {until: T}]
monitors:
  radius: {value: x/a, corner: [surface, plate]}
  height: {value: y/a, corner: [surface, axis]}
  footprint: radius/cbrt(oil.volume/V)  # of a drop of this shape and the first volume
  angle: 2*atan(height/radius)*180/pi
