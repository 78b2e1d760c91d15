# Benjamin (1957) and Yih (1963): long waves grow above Re = (5/6) cot(slope), and travel at three
# times the mean speed. The depth and the mean speed are 1.
title: A film flows down a slope
parameters: {Re: 1, slope: pi/6, k: 0.01}
fluids:
  liquid: {density: Re, viscosity: 1}
gravity: [3/Re, -3/(Re*tan(slope))]
geometry:
  spines:
    along: [0, 2*pi/k]
    columns: [28]
    layers:
      - {fluid: liquid, rows: 4, height: 1}
boundaries:
  left: {periodic: right}
  bottom: no-slip
  top: {free_surface: {tension: 1}}
run:
  - stability: {modes: 2}
