# A reverse-osmosis unit that treats shore water: prime, initialise, produce, flush.
id: dts-watermaker
max_read: 125
max_gap: 24

# Usual trade values, not confirmed for this unit. Set your own for each unit in the fleet file.
parameters:
  tds_high: {default: 500, min: 0, max: 5000}
  tds_delay: 30s
  pressure_high: {default: 950, min: 0, max: 1200}
  feed_pressure_low: {default: 5, min: 0, max: 100}
  feed_pressure_delay: 5s
  no_flow_delay: 60s
  water_hot: {default: 113, min: 32, max: 150}
  water_hot_delay: 30s
  timer_stuck_after: 30s
  step_overrun_factor: {default: 1.5, min: 1, max: 10}
  flush_interval: 7d
  long_run_after: 8h
  lay_up_reminder: 180d # how long the preservative lasts
  tank_settle: 30s # how long the tank must stay at a run's target level, since water sloshes
  diverted_when: true # what product_divert_valve reads while the product is not going to the tank

  # For maintenance: usual trade values too, not confirmed for this unit. 0 turns a limit off.
  prefilter_hours: {default: 100, min: 0}
  prefilter_gallons: {default: 8000, min: 0}
  prefilter_days: {default: 90, min: 0}
  prefilter_warn_at: {default: 20, min: 0, max: 100} # the fall of feed pressure, in percent, that warns of clogging
  pump_oil_hours: {default: 500, min: 0}
  pump_oil_gallons: {default: 0, min: 0}
  pump_oil_days: {default: 365, min: 0}
  membrane_cleaning_hours: {default: 1000, min: 0}
  membrane_cleaning_gallons: {default: 0, min: 0}
  membrane_cleaning_days: {default: 365, min: 0}

tags:
  - name: system_mode
    label: System Mode
    table: input
    address: 1000
    type: uint16
    group: system
    states:
      2: Home
      3: Alarm List
      5: DTS Prime
      6: DTS Initialization
      7: DTS Running
      8: Fresh Water Flush
      9: Settings
      15: Service - Service Mode / Quality & Flush Valves / Pumps
      16: Service - Double Pass & Feed Valves
      17: Service - APC Need Valves
      18: Service - Sensors - TDS, PPM, Flow, Temperature
      31: Overview Schematic
      32: Contact support
      33: Seawater - Choose Single or Double Pass
      34: DTS Request
      65535: Standby
  - {name: system_status, label: System Status, table: input, address: 1036, type: uint16, group: system,
     states: {0: Standby, 5: FWF, 7: Service Mode}}

  - {name: feed_pressure, label: Feed Pressure, table: input, address: 1003, type: uint16, unit: PSI, group: pressure}
  - {name: high_pressure_2, label: "High Pressure #2", table: input, address: 1007, type: uint16, unit: PSI, group: pressure}
  - {name: high_pressure_1, label: "High Pressure #1", table: input, address: 1008, type: uint16, unit: PSI, group: pressure}
  - {name: brine_flow, label: Brine Flowmeter, table: input, address: 1120, type: uint16, scale: 0.1, unit: GPM, group: flow}
  - {name: product_flow_1, label: 1st Pass Product Flowmeter, table: input, address: 1121, type: uint16, scale: 0.1, unit: GPM, group: flow}
  - {name: product_flow_2, label: 2nd Pass Product Flowmeter, table: input, address: 1122, type: uint16, scale: 0.1, unit: GPM, group: flow}
  - {name: product_tds_1, label: "Product TDS #1", table: input, address: 1123, type: uint16, unit: PPM, group: quality}
  - {name: product_tds_2, label: "Product TDS #2", table: input, address: 1124, type: uint16, unit: PPM, group: quality}
  - {name: water_temperature, label: Water Temperature, table: input, address: 1017, type: uint16, scale: 0.1, unit: °F, group: temperature}
  - {name: system_temperature, label: System Temperature, table: input, address: 1125, type: uint16, scale: 0.1, unit: °F, group: temperature}

  # Timers count down in tenths of a second; 65535 means not running.
  - {name: fwf_timer, label: FWF Flush Timer, table: holding, address: 136, type: uint16, unit: 0.1 s, group: fwf_timer}
  - {name: valve_timer, label: DTS Valve Positioning Timer, table: holding, address: 138, type: uint16, unit: 0.1 s, group: dts_timer}
  - {name: priming_timer, label: DTS Priming Timer, table: holding, address: 128, type: uint16, unit: 0.1 s, group: dts_timer}
  - {name: init_timer, label: DTS Initialize Timer, table: holding, address: 129, type: uint16, unit: 0.1 s, group: dts_timer}
  - {name: flush_timer, label: DTS Fresh Water Flush Timer, table: holding, address: 133, type: uint16, unit: 0.1 s, group: dts_timer}
  - {name: stop_timer, label: DTS Stop Timer, table: holding, address: 135, type: uint16, unit: 0.1 s, group: dts_timer}
  - {name: dts_flush_timer, label: DTS Flush Timer, table: holding, address: 139, type: uint16, unit: 0.1 s, group: dts_timer}

  - {name: rtc_minute, label: RTC Minutes, table: holding, address: 513, type: uint16, unit: min, group: rtc}
  - {name: rtc_second, label: RTC Seconds, table: holding, address: 514, type: uint16, unit: sec, group: rtc}
  - {name: rtc_year, label: RTC Year, table: holding, address: 516, type: uint16, group: rtc}
  - {name: rtc_month, label: RTC Month, table: holding, address: 517, type: uint16, group: rtc}
  - {name: rtc_day, label: RTC Day, table: holding, address: 518, type: uint16, group: rtc}
  - {name: rtc_month_alt, label: RTC Month (Alt), table: holding, address: 519, type: uint16, group: rtc}

  # The v1 API shows all sixteen outputs, so one of them carries the whole register.
  - {name: low_pressure_pump, label: Low Pressure Pump, table: holding, address: 16, type: bool, bit: 0, group: outputs, raw: true}
  - {name: high_pressure_pump, label: High Pressure Pump, table: holding, address: 16, type: bool, bit: 1, group: outputs}
  - {name: product_divert_valve, label: Product Divert Valve, table: holding, address: 16, type: bool, bit: 2, group: outputs}
  - {name: flush_solenoid, label: Flush solenoid, table: holding, address: 16, type: bool, bit: 3, group: outputs}
  - {name: double_pass_solenoid, label: Double Pass Solenoid, table: holding, address: 16, type: bool, bit: 7, group: outputs}
  - {name: shore_feed_solenoid, label: Shore Feed Solenoid, table: holding, address: 16, type: bool, bit: 8, group: outputs}

  - {name: runtime_hours, label: Runtime Hours, table: holding, address: 5014, type: float32, unit: hours,
     group: runtime, raw: true, description: Total system runtime}
  - {name: single_pass_total, label: Single-Pass Total Gallons, table: holding, address: 5024, type: float32, unit: gallons,
     group: water_counters, raw: true, description: Total single-pass water produced}
  - {name: single_pass_since_last, label: Single-Pass Total Gallons since last, table: holding, address: 5026, type: float32, unit: gallons,
     group: water_counters, raw: true, description: Total single-pass water produced since last}
  - {name: double_pass_total, label: Double-Pass Total Gallons, table: holding, address: 5028, type: float32, unit: gallons,
     group: water_counters, raw: true, description: Total double-pass water produced}
  - {name: double_pass_since_last, label: Double-Pass Total Gallons since last, table: holding, address: 5030, type: float32, unit: gallons,
     group: water_counters, raw: true, description: Total double-pass water produced since last}
  - {name: dts_total, label: DTS Total Gallons, table: holding, address: 5032, type: float32, unit: gallons,
     group: water_counters, raw: true, description: Total DTS water produced}
  - {name: dts_since_last, label: DTS Since Last Gallons, table: holding, address: 5034, type: float32, unit: gallons,
     group: water_counters, raw: true, description: DTS water since last reset}

  # The registers that sequences write. We assume that system_mode mirrors mode.
  - {name: command, table: holding, address: 71, type: uint16, write: sequence, scan: false}
  - {name: skip, table: holding, address: 67, type: uint16, write: sequence, scan: false}
  - {name: mode, table: holding, address: 1000, type: uint16, write: sequence, scan: false}

  - {name: recovery, label: Recovery, unit: "%", decimals: 2, group: membrane,
     expression: "100 * product_flow_1 / (product_flow_1 + brine_flow)"}
  - name: corrected_flow
    label: Product Flow at 25 °C
    unit: GPM
    decimals: 3
    group: membrane
    expression: >-
      product_flow_1 / exp((water_temperature >= 77 ? 2640 : 3020)
      * (1.0 / 298 - 1.0 / (273 + (water_temperature - 32) / 1.8)))

runs:
  mode: system_mode
  mode_register: mode
  idle: [2, 65535]
  requested: 34
  pump: high_pressure_pump
  steps:
    - {name: priming, label: Priming, mode: 5, timer: priming_timer, timer_start: 1800, timer_unit: 100ms}
    - {name: init, label: Initialising, mode: 6, timer: init_timer, timer_start: 600, timer_unit: 100ms}
    - {name: production, label: Producing, mode: 7}
    - {name: flush, label: Flushing, mode: 8, timer: flush_timer, timer_start: 600, timer_unit: 100ms}
  flush: flush
  changes:
    - {name: Process_Start, from: [2], to: [5, 34]}
    - {name: Process_Stop, from: [5, 6, 7, 8, 34], to: [2]}
    - {name: Step_Skip, from: [5, 6], to: [7]}
    - {name: Step_Advance, from: [5, 6, 7], to: [8]}
    - {name: DTS_Start, from: [34], to: [5]}
  log: {step: production, gallons: dts_total, tds: product_tds_1, flow: corrected_flow, pressure: high_pressure_1,
        feed_pressure: feed_pressure, temperature: water_temperature}
  membrane: {clean_at: 10, recovered_within: 5, baseline_within: 3, baseline_runs: 3}

maintenance:
  - id: prefilter
    label: Prefilter
    advice: Change the prefilter's cartridges, and clean the strainer.
    hours: prefilter_hours
    gallons: prefilter_gallons
    days: prefilter_days
    clogging: {warn_at: prefilter_warn_at, floor: feed_pressure_low}
  - id: pump_oil
    label: Pump oil
    advice: Change the high-pressure pump's oil. A new pump needs its first change much sooner, so see its manual.
    hours: pump_oil_hours
    gallons: pump_oil_gallons
    days: pump_oil_days
  - id: membrane_cleaning
    label: Membrane cleaning
    advice: Clean the membrane as its maker directs.
    hours: membrane_cleaning_hours
    gallons: membrane_cleaning_gallons
    days: membrane_cleaning_days
    cleans_membrane: true

sequences:
  - command: start
    label: Start
    when: "mode in [2, 3, 9, 31, 32, 33, 34, 65535]"
    requires:
      - {that: "!low_pressure_pump && !high_pressure_pump", otherwise: a pump is running}
      - {that: "!flush_solenoid", otherwise: the flush solenoid is open}
    steps:
      - {name: request, write: mode, value: 34, unless: "mode == 34",
         guard: "mode in [2, 3, 9, 31, 32, 33, 65535] && !low_pressure_pump && !high_pressure_pump && !flush_solenoid"}
      - {name: settle, wait: 2s}
      - {name: press_start, pulse: command, value: 256, hold: 2s, release: 0, guard: "mode == 34"}
      - {name: position_valves, wait_until: "valve_timer in [0, 65535]", timeout: 15s, on_timeout: continue,
         guard: "mode in [34, 5, 6, 7]"}
      - {name: begin_priming, write: mode, value: 5, guard: "mode == 34", unless: "mode in [5, 6, 7]"}

  # No stop is documented for initialisation (6): a stop then waits for production.
  - command: stop
    label: Stop
    when: "mode == 5"
    steps:
      - {name: press_stop, pulse: command, value: 512, hold: 1s, release: 0, guard: "mode == 5"}
      - {name: begin_flush, write: mode, value: 8, guard: "mode == 5", unless: "mode in [8, 2, 65535]"}
  - command: stop
    label: Stop
    when: "mode == 7"
    steps:
      - {name: press_stop, pulse: command, value: 513, hold: 1s, release: 0, guard: "mode == 7"}
      - {name: begin_flush, write: mode, value: 8, guard: "mode == 7", unless: "mode in [8, 2, 65535]"}
  - command: stop
    label: Stop
    when: "mode == 8"
    steps:
      - {name: press_stop, pulse: command, value: 1024, hold: 1s, release: 0, guard: "mode == 8"}
      - {name: go_home, write: mode, value: 2, guard: "mode == 8", unless: "mode in [2, 65535]"}

  - command: skip
    label: Skip
    when: "mode == 5"
    steps:
      - {name: skip_priming, write: skip, value: 32841, guard: "mode == 5"}
      - {name: await_next_step, wait_until: "mode in [6, 7]", timeout: 10s, guard: "mode in [5, 6, 7]"}
  - command: skip
    label: Skip
    when: "mode == 6"
    steps:
      - {name: skip_init, write: skip, value: 32968, guard: "mode == 6"}
      - {name: settle, wait: 1s}
      - {name: begin_production, write: mode, value: 7, guard: "mode == 6", unless: "mode in [7, 8]"}

# Process alarms look at the pumps, not the mode: the mode follows whichever screen the panel shows.
alarms:
  - id: tds_high
    when: "high_pressure_pump && product_divert_valve != diverted_when && product_tds_1 > tds_high"
    clear_when: "!high_pressure_pump || product_divert_valve == diverted_when || product_tds_1 < tds_high * 0.9"
    on_delay: tds_delay
    severity: 700
    message: "Product going to the tank is at {product_tds_1} PPM"
    advice: Divert the product or stop the unit, then check the membrane and its seals.
  - id: pressure_high_1
    when: "high_pressure_1 > pressure_high"
    severity: 900
    message: "High pressure 1 is {high_pressure_1} PSI"
    advice: Stop the unit. Check that the brine discharge is open and the pressure valve is free.
  - id: pressure_high_2
    when: "high_pressure_2 > pressure_high"
    severity: 900
    message: "High pressure 2 is {high_pressure_2} PSI"
    advice: Stop the unit. Check that the brine discharge is open and the pressure valve is free.
  - id: feed_pressure_low
    when: "high_pressure_pump && feed_pressure < feed_pressure_low"
    on_delay: feed_pressure_delay
    severity: 900
    message: "Feed pressure is {feed_pressure} PSI with the high-pressure pump running"
    advice: Stop the unit before the pump runs dry. Check the supply and the pre-filters.
  - id: no_product_flow
    when: "high_pressure_pump && product_divert_valve != diverted_when && product_flow_1 <= 0"
    on_delay: no_flow_delay
    severity: 700
    message: The high-pressure pump is running and no water is being made
    advice: Check the working pressure, the product line and the flowmeter.
  - id: water_hot
    when: "water_temperature > water_hot"
    on_delay: water_hot_delay
    severity: 500
    message: "Feed water is at {water_temperature} °F"
    advice: Hot water damages the membrane. Stop until the supply has cooled.
  - id: timer_stuck
    when: >-
      seconds_unchanged(system_mode) >= timer_stuck_after && (
      system_mode == 5 && priming_timer > 0 && priming_timer < 65535 && seconds_unchanged(priming_timer) >= timer_stuck_after ||
      system_mode == 6 && init_timer > 0 && init_timer < 65535 && seconds_unchanged(init_timer) >= timer_stuck_after ||
      system_mode == 8 && flush_timer > 0 && flush_timer < 65535 && seconds_unchanged(flush_timer) >= timer_stuck_after)
    severity: 500
    message: The timer of the current step has stopped counting
    advice: Look at the panel. The step will not end by itself.
  - id: step_overrun
    when: >-
      system_mode == 5 && seconds_unchanged(system_mode) >= 180 * step_overrun_factor ||
      system_mode in [6, 8] && seconds_unchanged(system_mode) >= 60 * step_overrun_factor
    severity: 500
    message: The current step is taking much longer than it should
    advice: Look at the panel, and stop the unit there if it does not move on.
  - id: long_run
    when: high_pressure_pump
    on_delay: long_run_after
    severity: 500
    message: "The high-pressure pump has been running for {long_run_after}"
    advice: Check the tank, and stop the unit if it has been forgotten. A target ends a run by itself.
  - id: flush_overdue
    when: "!flush_solenoid && !high_pressure_pump"
    on_delay: flush_interval
    severity: 250
    message: The unit has neither flushed nor made water for too long
    advice: Press Flush, or preserve the membrane and lay the unit up if it is to stay idle.
  - id: stop_waiting
    when: stop_waiting
    on_delay: 5s
    severity: 700
    message: A stop was accepted but cannot be carried out yet
    advice: The pump may still be running. The panel stops it at once.
