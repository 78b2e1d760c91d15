# Part of the top of a channel oscillates, as in oomph-lib's collapsible channel.
fluids: {f: {density: 50, viscosity: 1}}
geometry:
  spines:
    along: [0, 5, 15, 25]
    columns: [20, 40, 40]
    layers:
      - fluid: f
        rows: 16
        height: 1 + if(s > 5 && s < 15, 0.01*(s - 5)*(15 - s)/25*sin(2*pi*t/0.45)*0.5*(1 - cos(pi*min(t/0.45, 1))), 0)
boundaries: {left: {pressure: 300}, right: {pressure: 0}, bottom: no-slip, top: no-slip}
initial: {velocity: [6*y*(1 - y), 0]}
run: [transient: {until: 0.03375}]
monitors: {u_in: {value: u, at: [0, 0.5]}}
