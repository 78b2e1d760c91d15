# A flat plate at Re = 10,000. The ratio is to the drag of triple-deck theory.
parameters: {Re: 1e4}
fluids: {l: {density: 1, viscosity: 1/Re}}
geometry:
  shapes:
  - fluid: l
    outline:
    - {name: sym, line: [[-0.5,0],[0,0]]}
    - {name: plate, line: [[0,0],[1,0]]}
    - {name: sym, line: [[1,0],[2,0]]}
    - {name: out, line: [[2,0],[2,1]]}
    - {name: top, line: [[2,1],[-0.5,1]]}
    - {name: in, line: [[-0.5,1],[-0.5,0]]}
boundaries: {sym: symmetry, plate: no-slip, out: open, top: open, in: {velocity: [1,0]}}
run: [steady]
monitors: {F: {force: x, over: plate}, ratio: 2*F/(1.328/sqrt(Re)+2.661/Re^0.875)}
