title: A drop of water hits a wall that slips, at a Weber number of 30
coordinates: axisymmetric
parameters: {R: 1e-3, We: 30, U: sqrt(We*0.072/(998*2*R)), th: 170*pi/180, T: 0.004}
fluids: {water: {density: 998, viscosity: 1e-3}}
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: wall, line: [[0, 0], [R*sin(th), 0]]}
        - {name: surface, curve: {x: R*sin(s), y: R*(cos(s) - cos(th)), s: [th, 0]}}
        - {name: axis, line: [[0, R*(1 - cos(th))], [0, 0]]}
boundaries: {axis: symmetry, wall: slip, surface: {free_surface: {tension: 0.072, contact_angle: {wall: th*180/pi}}}}
initial: {velocity: [0, -U]}
run: [transient: {until: T}]
monitors:
  beta: {max: x/R, over: surface}
  lowest: {min: y/R, over: surface}
