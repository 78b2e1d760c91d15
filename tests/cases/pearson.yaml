# Half a wave of a layer that is heated from below. Its high tension keeps it flat.
parameters: {Ma: 150, k: 2}
fluids: {oil: {density: 1, viscosity: 1}}
geometry: {spines: {along: [0, pi/k], columns: [12], layers: [{fluid: oil, rows: 12, height: 1}]}}
boundaries:
  {left: symmetry, right: symmetry, bottom: no-slip, top: {free_surface: {tension: 1e7 - Ma*T}}}
fields: {T: {diffusivity: 1, initial: 1 - y, boundaries: {bottom: {value: 1}, top: {flux: 1}}}}
run: [stability]
