# What the v2 document needs and no route or record can say. The build merges the generated parts into it, as v2.yaml.
openapi: 3.1.0
info:
  title: Permeate API
  version: "2"
  description: >-
    Watches and runs a fleet of watermakers and other Modbus PLCs. Times are ISO 8601 in UTC, and durations read like
    500ms, 30s or 7d. A field with no value is null. Clients should ignore fields that they do not know.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - url: /
security:
  - basic: []
  - bearer: []
paths: {}

components:
  securitySchemes:
    basic: {type: http, scheme: basic}
    bearer: {type: http, scheme: bearer}

  responses:
    Problem:
      description: A refusal
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Conflict:
      description: "Nothing was written: wrong_state, busy, nothing_to_cancel, locked_out, laid_up or protective_stop"
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    NotSent:
      description: "Nothing was written, and nothing will be: link_down, not_sent or expired"
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    OutcomeUnknown:
      description: "It may or may not have been carried out: outcome_unknown"
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}

  schemas:
    Value: {type: [number, boolean, string]}
    Link: {description: unknown before the first scan; down also when scans stop arriving}
    Alarm: {properties: {severity: {minimum: 1, maximum: 1000}}}

    # No field refers to these names, but they have been released, and a client may.
    TimeOrNull: {type: [string, "null"], format: date-time}
    Cursor: {type: [string, "null"]}
    EndReason: {type: [string, "null"]}
    StoppedBy: {type: [string, "null"]}
    Roles: {type: array, items: {$ref: "#/components/schemas/Role"}}
