# A lens of oil on water, under air whose flow is left out.
fluids:
  water: {density: 0, viscosity: 1}
  oil: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: tank, line: [[0, -3], [4, -3], [4, 0]]}
        - {name: pool, line: [[4, 0], [1, 0]]}
        - {name: cap, curve: {x: cos(s), y: sin(s), s: [0, pi/2]}}
        - {name: centre, line: [[0, 1], [0, -3]]}
    - {fluid: oil, name: lens, circle: {center: [0, 0], radius: 1}}
boundaries:
  centre: symmetry
  tank: slip
  pool: {free_surface: {tension: 1}}
  cap: {free_surface: {tension: 0.8}}
  lens: {free_surface: {tension: 1.2}}
run: [steady]
