# The tip's frame: the wall moves, and the pressure ahead is P below the gas's. The tip is where
# that pressure pushes the liquid ahead at the right speed, which is an unstable balance.
title: A long bubble is driven along a tube
coordinates: axisymmetric
parameters: {Ca: 2, h: 0.3, b: 1-h, P: 18}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: ahead, line: [[0, 4], [1, 4]]}
        - {name: wall, line: [[1, 4], [1, -6]]}
        - {name: film, line: [[1, -6], [b, -6]]}
        - {name: surface, line: [[b, -6], [b, -b]]}
        - {name: surface, curve: {x: b*cos(s), y: b*(sin(s)-1), s: [0, pi/2]}}
        - {name: axis, line: [[0, 0], [0, 4]]}
boundaries:
  ahead: {pressure: -P}
  wall: {velocity: [0, -1]}
  film: {velocity: [free, -1]}
  axis: symmetry
  surface: {free_surface: {tension: 1/Ca}}
run: [steady]
monitors:
  thick: {value: 1-x, corner: [surface, film]}
  tip: {value: y, corner: [surface, axis]}
  left_behind: {integral: -v/pi, over: film}  # the share of the liquid
