# A drop swims up a gradient of temperature, in the middle of a rigid sphere four times its size.
coordinates: axisymmetric
fluids: {bath: {density: 0, viscosity: 1}, oil: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: bath
      outline:
        - {name: shell, curve: {x: 4*sin(s), y: 4*cos(s), s: [0, pi]}}
        - {name: axis, line: [[0, -4], [0, 4]]}
    - {fluid: oil, name: drop, circle: {center: [0, 0], radius: 1}}
boundaries: {axis: symmetry, shell: no-slip, drop: {free_surface: {tension: 100 - T}}}
fields: {T: {capacity: 0, diffusivity: 1, boundaries: {shell: {value: y}}}}
run: [transient: {until: 0.05}]
monitors: {rise: {mean: v, over: oil}}
