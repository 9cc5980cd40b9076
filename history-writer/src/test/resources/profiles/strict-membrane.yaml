# A watermaker whose membrane is to be cleaned after a fall of only 2%.
id: strict-membrane
tags:
  - {name: mode, table: holding, address: 0, type: uint16}
  - {name: total, table: holding, address: 1, type: uint16}
  - {name: tds, table: holding, address: 2, type: uint16}
  - {name: corrected_flow, table: holding, address: 3, type: uint16, scale: 0.01}
  - {name: high_pressure_1, table: holding, address: 4, type: uint16}
  - {name: pump, table: coil, address: 0}
runs:
  mode: mode
  mode_register: mode
  idle: [2]
  requested: 3
  pump: pump
  steps:
    - {name: priming, mode: 5}
    - {name: production, mode: 7}
    - {name: flush, mode: 8}
  flush: flush
  log: {step: production, gallons: total, tds: tds, flow: corrected_flow, pressure: high_pressure_1}
  membrane: {clean_at: 2, recovered_within: 1, baseline_within: 1}
