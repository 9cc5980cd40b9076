openapi: 3.1.0
info:
  title: Permeate v1 API
  version: "1.1"
  description: >-
    The Watermaker PLC API 1.1, kept for its clients. Times are the gateway's local time with no offset. Groups are keyed
    by register number, and leave out any value that is not good and fresh. A unit that is no watermaker answers 404.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - {url: /, description: The default unit}
  - url: /units/{unit}
    description: Any unit
    variables:
      unit: {default: wm-1}
security:
  - basic: []
  - bearer: []

paths:
  /api/status:
    get:
      operationId: getStatus
      summary: Whether the PLC answers
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/all:
    get:
      operationId: getAll
      summary: Every group from the latest scan
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/All"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/select:
    get:
      operationId: select
      summary: Groups or registers, read from the PLC now
      parameters:
        - {name: groups, in: query, description: "Names from /api/config, with commas", schema: {type: string}}
        - {name: keys, in: query, description: "Up to 64 register numbers, with commas", schema: {type: string}}
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/Selected"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/errors:
    get:
      operationId: getErrors
      summary: The last ten errors
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/Errors"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/config:
    get:
      operationId: getConfig
      summary: A description of this API and the PLC's address
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/Config"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sensors:
    get:
      operationId: getSensors
      summary: Every sensor
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/SensorsReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sensors/category/{category}:
    get:
      operationId: getSensorCategory
      summary: The sensors of one category
      parameters:
        - {name: category, in: path, required: true, schema: {enum: [system, pressure, temperature, flow, quality]}}
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/SensorsReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/timers:
    get:
      operationId: getTimers
      summary: Every timer, under timers
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/TimersReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/timers/dts:
    get:
      operationId: getDtsTimers
      summary: A run's timers, under dts_timers
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/TimersReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/timers/fwf:
    get:
      operationId: getFwfTimers
      summary: The flush's timer, under fwf_timers
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/TimersReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/rtc:
    get:
      operationId: getRtc
      summary: The PLC's clock
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/RtcReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/outputs:
    get:
      operationId: getOutputs
      summary: Pumps and valves
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/OutputsReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/outputs/active:
    get:
      operationId: getActiveOutputs
      summary: The output registers that have a bit on
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/ActiveOutputsReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/runtime:
    get:
      operationId: getRuntime
      summary: Hours run, under runtime
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/TotalsReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/water_counters:
    get:
      operationId: getWaterCounters
      summary: Gallons made, under water_counters
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/TotalsReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/write/register:
    post:
      operationId: writeRegister
      summary: Write one holding register once (role configure)
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Write"}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Written"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/start:
    post:
      operationId: start
      summary: Start a run (role operate)
      responses:
        "202": {description: Accepted, content: {application/json: {schema: {$ref: "#/components/schemas/Accepted"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/stop:
    post:
      operationId: stop
      summary: Stop the run (role operate)
      responses:
        "202": {description: Accepted, content: {application/json: {schema: {$ref: "#/components/schemas/Accepted"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/skip:
    post:
      operationId: skip
      summary: Go on to the next step (role operate)
      responses:
        "202": {description: Accepted, content: {application/json: {schema: {$ref: "#/components/schemas/Accepted"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/cancel:
    post:
      operationId: cancel
      summary: End the current operation; the machine keeps running (role operate)
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Success"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/cancel/{task}:
    post:
      operationId: cancelTask
      summary: The same, whatever the id
      parameters: [{name: task, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Success"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/status:
    get:
      operationId: getOperation
      summary: The current operation
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/OperationReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/status/{task}:
    get:
      operationId: getTask
      summary: The same, whatever the id
      parameters: [{name: task, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/OperationReply"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/current-step-progress:
    get:
      operationId: getStepProgress
      summary: The progress of the current step
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/StepProgress"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/dts/r1000-monitor:
    get:
      operationId: getModeMonitor
      summary: The mode, and changes made at the panel
      responses:
        "200": {description: The reply, content: {application/json: {schema: {$ref: "#/components/schemas/ModeMonitor"}}}}
        default: {$ref: "#/components/responses/Error"}

components:
  securitySchemes:
    basic: {type: http, scheme: basic}
    bearer: {type: http, scheme: bearer}
  responses:
    Error:
      description: A refusal. 409 is a conflict, 503 means that nothing was written, and 504 that the outcome is unknown
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
  schemas:
    Time: {type: [string, "null"], examples: ["2026-03-01T12:00:00.412000"]}
    Error:
      type: object
      required: [success, error, message, timestamp]
      properties:
        success: {const: false}
        error: {type: string}
        message: {type: string}
        code: {type: string, description: As in v2}
        timestamp: {$ref: "#/components/schemas/Time"}
        details: {type: object, description: "On a conflict, current_operation and current_step"}
        allowed_methods: {type: array, items: {type: string}}
    Success:
      type: object
      required: [success, message, timestamp]
      properties:
        success: {const: true}
        message: {type: string}
        timestamp: {$ref: "#/components/schemas/Time"}
    ConnectionStatus: {type: string, enum: [connected, connection_failed, disconnected]}
    Status:
      type: object
      properties:
        connection_status: {$ref: "#/components/schemas/ConnectionStatus"}
        last_update: {$ref: "#/components/schemas/Time"}
        plc_config: {type: object, properties: {ip: {type: string}, port: {type: integer}, connected: {type: boolean}}}
        timestamp: {$ref: "#/components/schemas/Time"}
    Config:
      type: object
      required: [api_version, plc_config, endpoints, control_endpoints, variable_groups]
    Sensors:
      type: object
      additionalProperties:
        type: object
        properties:
          name: {type: string}
          raw_value: {type: integer}
          scaled_value: {type: number}
          descriptive_value: {type: [number, string]}
          unit: {type: string}
          scale: {type: string}
          category: {type: string}
    Timers:
      type: object
      additionalProperties:
        type: object
        properties:
          name: {type: string}
          raw_value: {type: integer}
          scaled_value: {type: number}
          unit: {type: string}
          category: {type: string}
          active: {type: boolean}
    Rtc:
      type: object
      additionalProperties: {type: object, properties: {name: {type: string}, value: {type: integer}, unit: {type: string}}}
    Bits:
      type: array
      items:
        type: object
        properties:
          bit: {type: integer}
          address: {type: integer}
          name: {type: string}
          value: {type: integer}
          active: {type: boolean}
    Outputs:
      type: object
      additionalProperties:
        type: object
        properties:
          register: {type: integer}
          value: {type: integer}
          binary: {type: string}
          bits: {$ref: "#/components/schemas/Bits"}
          active_bits: {$ref: "#/components/schemas/Bits"}
    Totals:
      type: object
      additionalProperties:
        type: object
        properties:
          name: {type: string}
          value: {type: number}
          unit: {type: string}
          description: {type: string}
          category: {type: string}
          high_register: {type: integer}
          low_register: {type: integer}
          raw_high: {type: integer}
          raw_low: {type: integer}
    Groups:
      type: object
      properties:
        sensors: {$ref: "#/components/schemas/Sensors"}
        timers: {$ref: "#/components/schemas/Timers"}
        rtc: {$ref: "#/components/schemas/Rtc"}
        outputs: {$ref: "#/components/schemas/Outputs"}
        runtime: {$ref: "#/components/schemas/Totals"}
        water_counters: {$ref: "#/components/schemas/Totals"}
        summary: {type: object, additionalProperties: {type: integer}}
    All:
      allOf: [{$ref: "#/components/schemas/Groups"}]
      properties:
        status:
          type: object
          properties:
            connected: {type: boolean}
            connection_status: {$ref: "#/components/schemas/ConnectionStatus"}
            last_update: {$ref: "#/components/schemas/Time"}
    Selected:
      allOf: [{$ref: "#/components/schemas/Groups"}]
      properties:
        requested_groups: {type: array, items: {type: string}}
        requested_keys: {type: array, items: {type: string}}
        timestamp: {$ref: "#/components/schemas/Time"}
    Counted:
      type: object
      properties:
        count: {type: integer}
        last_update: {$ref: "#/components/schemas/Time"}
    SensorsReply:
      allOf: [{$ref: "#/components/schemas/Counted"}]
      properties:
        sensors: {$ref: "#/components/schemas/Sensors"}
        category: {type: string}
    RtcReply:
      allOf: [{$ref: "#/components/schemas/Counted"}]
      properties:
        rtc: {$ref: "#/components/schemas/Rtc"}
    OutputsReply:
      allOf: [{$ref: "#/components/schemas/Counted"}]
      properties:
        outputs: {$ref: "#/components/schemas/Outputs"}
    TotalsReply:
      allOf: [{$ref: "#/components/schemas/Counted"}]
      properties:
        runtime: {$ref: "#/components/schemas/Totals"}
        water_counters: {$ref: "#/components/schemas/Totals"}
    ActiveOutputsReply:
      type: object
      properties:
        active_outputs: {$ref: "#/components/schemas/Outputs"}
        total_active: {type: integer}
        register_count: {type: integer}
        last_update: {$ref: "#/components/schemas/Time"}
    TimersReply:
      type: object
      properties:
        timers: {$ref: "#/components/schemas/Timers"}
        dts_timers: {$ref: "#/components/schemas/Timers"}
        fwf_timers: {$ref: "#/components/schemas/Timers"}
        active_timers: {type: array, items: {type: string}}
        active_count: {type: integer}
        total_count: {type: integer}
        last_update: {$ref: "#/components/schemas/Time"}
    ErrorList:
      type: array
      items: {type: object, properties: {timestamp: {$ref: "#/components/schemas/Time"}, error: {type: string}}}
    Errors:
      type: object
      properties:
        errors: {$ref: "#/components/schemas/ErrorList"}
        count: {type: integer}
    Word: {type: [integer, string], minimum: 0, maximum: 65535, description: "A whole number, or a string of digits"}
    Write:
      type: object
      required: [address, value]
      properties:
        address: {$ref: "#/components/schemas/Word"}
        value: {$ref: "#/components/schemas/Word"}
    Written:
      allOf: [{$ref: "#/components/schemas/Success"}, {$ref: "#/components/schemas/Write"}]
    Accepted:
      allOf: [{$ref: "#/components/schemas/Success"}]
      properties:
        operation_id: {type: string}
        task_id: {type: string}
        status_endpoint: {type: string}
        polling_info: {type: object, properties: {recommended_interval: {type: string}, check_status_at: {type: string}}}
    Operation:
      type: object
      properties:
        status: {enum: [idle, running, completed, failed, cancelled]}
        operation_type: {type: [string, "null"], examples: [dts_start, dts_stop, dts_skip, dts_flush, external_monitoring]}
        operation_id: {type: [string, "null"]}
        task_id: {type: [string, "null"]}
        current_step: {type: [string, "null"], examples: [dts_priming_active]}
        screen_description: {type: [string, "null"]}
        screen_descriptions: {type: object, additionalProperties: {type: string}}
        progress_percent: {type: integer}
        start_time: {$ref: "#/components/schemas/Time"}
        end_time: {$ref: "#/components/schemas/Time"}
        initiated_by: {enum: [api, external, null]}
        external_origin: {type: boolean}
        current_mode: {type: [integer, "null"]}
        target_mode: {type: [integer, "null"]}
        steps_completed: {type: array, items: {type: string}}
        last_error: {type: [object, "null"], properties: {message: {type: string}, timestamp: {$ref: "#/components/schemas/Time"}}}
        external_changes:
          type: array
          items:
            type: object
            properties:
              previous_value: {type: integer}
              new_value: {type: integer}
              change_time: {$ref: "#/components/schemas/Time"}
              change_type: {type: string}
              external_change: {type: boolean}
        is_running: {type: boolean}
        is_complete: {type: boolean}
        note: {type: [string, "null"]}
        external_stop: {type: boolean}
        timer_info:
          type: object
          properties:
            current_mode: {type: [integer, "null"]}
            timer_address: {type: [integer, "null"]}
            timer_progress: {type: integer}
            raw_timer_value: {type: [integer, "null"]}
            timer_active: {type: boolean}
            last_updated: {$ref: "#/components/schemas/Time"}
    OperationReply:
      type: object
      properties:
        operation: {$ref: "#/components/schemas/Operation"}
        task: {$ref: "#/components/schemas/Operation"}
        latest_task: {$ref: "#/components/schemas/Operation"}
        timestamp: {$ref: "#/components/schemas/Time"}
    StepProgress:
      type: object
      properties:
        current_mode: {type: [integer, "null"]}
        timer_based_progress: {type: boolean}
        timer_address: {type: [integer, "null"]}
        current_timer_value: {type: [integer, "null"]}
        progress_percent: {type: integer}
        timestamp: {$ref: "#/components/schemas/Time"}
    ModeMonitor:
      type: object
      properties:
        r1000_monitor:
          type: object
          properties:
            current_value: {type: [integer, "null"]}
            last_change_time: {$ref: "#/components/schemas/Time"}
            monitoring_active: {type: boolean}
        recent_changes: {$ref: "#/components/schemas/ErrorList"}
        running_tasks:
          type: object
          properties:
            total: {type: integer}
            api_initiated: {type: array, items: {$ref: "#/components/schemas/Operation"}}
            externally_initiated: {type: array, items: {$ref: "#/components/schemas/Operation"}}
        affected_tasks: {type: array, items: {$ref: "#/components/schemas/Operation"}}
        change_classifications: {type: object, additionalProperties: {type: string}}
        timestamp: {$ref: "#/components/schemas/Time"}
