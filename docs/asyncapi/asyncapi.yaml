asyncapi: 3.0.0
info:
  title: Permeate's topics
  version: 0.1.0
  description: >-
    A record's key is its unit's id, unless its channel says otherwise. Any record may be delivered twice.
    Only Permeate's own services should write to these topics.
  license: {name: Apache-2.0}
defaultContentType: application/json

servers:
  fleet: {host: "kafka.fleet.example:9094", protocol: kafka-secure}

channels:
  snapshots:
    address: permeate.snapshots
    description: One for each scan.
    messages: {Snapshot: {$ref: "#/components/messages/Snapshot"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 604800000}}}
  backfill:
    address: permeate.backfill
    description: Snapshots that a poller had to hold back for more than a minute.
    messages: {Snapshot: {$ref: "#/components/messages/Snapshot"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 604800000}}}
  events:
    address: permeate.events
    description: The journal.
    messages: {Event: {$ref: "#/components/messages/Event"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 2592000000}}}
  operations:
    address: permeate.operations
    description: Each unit's mode, run and commands.
    messages: {Operation: {$ref: "#/components/messages/Operation"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
  alarms:
    address: permeate.alarms
    description: Each unit's alarms.
    messages: {UnitAlarms: {$ref: "#/components/messages/UnitAlarms"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
  commands:
    address: permeate.commands
    description: Commands and single writes.
    messages: {Command: {$ref: "#/components/messages/Command"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  command-replies:
    address: permeate.command-replies
    description: The answers to commands.
    messages: {CommandReply: {$ref: "#/components/messages/CommandReply"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  alarm-actions:
    address: permeate.alarm-actions
    description: Acknowledgements, shelves and the like.
    messages: {AlarmAction: {$ref: "#/components/messages/AlarmAction"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  alarm-replies:
    address: permeate.alarm-replies
    description: The answers to alarm actions.
    messages: {AlarmReply: {$ref: "#/components/messages/AlarmReply"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  plc-requests:
    address: permeate.plc-requests
    description: Reads, writes and pulses.
    messages: {PlcRequest: {$ref: "#/components/messages/PlcRequest"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  plc-replies:
    address: permeate.plc-replies
    description: The pollers' answers.
    messages: {PlcReply: {$ref: "#/components/messages/PlcReply"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  inputs:
    address: permeate.inputs
    description: Values for the units' inputs.
    messages: {InputValue: {$ref: "#/components/messages/InputValue"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 86400000}}}
  fleet:
    address: permeate.fleet
    description: Revisions of the fleet, and drafts, all in partition 0. A key is revision/NUMBER/ID or draft/OWNER.
    messages: {Revision: {$ref: "#/components/messages/Revision"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
  people:
    address: permeate.people
    description: Revisions of the users and tokens, keyed in the same way.
    messages: {Revision: {$ref: "#/components/messages/Revision"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
  diagnostics:
    address: permeate.diagnostics
    description: Each link's counters.
    messages: {Diagnostics: {$ref: "#/components/messages/Diagnostics"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  heartbeats:
    address: permeate.heartbeats
    description: Each replica's state, keyed by service/instance.
    messages: {Heartbeat: {$ref: "#/components/messages/Heartbeat"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 3600000}}}
  dead-letters:
    address: permeate.dead-letters
    description: Records that could not be read or stored, under their own keys.
    messages: {DeadLetter: {$ref: "#/components/messages/DeadLetter"}}
    bindings: {kafka: {topicConfiguration: {retention.ms: 2592000000}}}

operations:
  send-snapshots: {action: send, channel: {$ref: "#/channels/snapshots"}, summary: "Written by plc-poller"}
  send-backfill: {action: send, channel: {$ref: "#/channels/backfill"}, summary: "Written by plc-poller"}
  send-events: {action: send, channel: {$ref: "#/channels/events"}, summary: "Written by every service"}
  send-operations: {action: send, channel: {$ref: "#/channels/operations"}, summary: "Written by dts-orchestrator"}
  send-alarms: {action: send, channel: {$ref: "#/channels/alarms"}, summary: "Written by alarm-service"}
  send-commands: {action: send, channel: {$ref: "#/channels/commands"}, summary: "Written by api-gateway"}
  send-command-replies: {action: send, channel: {$ref: "#/channels/command-replies"}, summary: "Written by dts-orchestrator"}
  send-alarm-actions: {action: send, channel: {$ref: "#/channels/alarm-actions"}, summary: "Written by api-gateway"}
  send-alarm-replies: {action: send, channel: {$ref: "#/channels/alarm-replies"}, summary: "Written by alarm-service"}
  send-plc-requests: {action: send, channel: {$ref: "#/channels/plc-requests"}, summary: "Written by dts-orchestrator, api-gateway"}
  send-plc-replies: {action: send, channel: {$ref: "#/channels/plc-replies"}, summary: "Written by plc-poller"}
  send-inputs: {action: send, channel: {$ref: "#/channels/inputs"}, summary: "Written by api-gateway, plc-poller"}
  send-fleet: {action: send, channel: {$ref: "#/channels/fleet"}, summary: "Written by api-gateway"}
  send-people: {action: send, channel: {$ref: "#/channels/people"}, summary: "Written by api-gateway"}
  send-diagnostics: {action: send, channel: {$ref: "#/channels/diagnostics"}, summary: "Written by plc-poller"}
  send-heartbeats: {action: send, channel: {$ref: "#/channels/heartbeats"}, summary: "Written by every service"}
  send-dead-letters: {action: send, channel: {$ref: "#/channels/dead-letters"}, summary: "Written by every service"}

components:
  messages:
    Snapshot:
      payload: {$ref: "messages.schema.json#/definitions/Snapshot"}
    Event:
      payload: {$ref: "messages.schema.json#/definitions/Event"}
    Operation:
      payload: {$ref: "messages.schema.json#/definitions/Operation"}
      headers:
        type: object
        properties: {permeate-receipt: {$ref: "messages.schema.json#/definitions/Receipt"}}
    UnitAlarms:
      payload: {$ref: "messages.schema.json#/definitions/UnitAlarms"}
      headers:
        type: object
        properties: {permeate-receipt: {$ref: "messages.schema.json#/definitions/Receipt"}}
    Command:
      payload: {$ref: "messages.schema.json#/definitions/Command"}
    CommandReply:
      payload: {$ref: "messages.schema.json#/definitions/CommandReply"}
    AlarmAction:
      payload: {$ref: "messages.schema.json#/definitions/AlarmAction"}
    AlarmReply:
      payload: {$ref: "messages.schema.json#/definitions/AlarmReply"}
    PlcRequest:
      payload: {$ref: "messages.schema.json#/definitions/PlcRequest"}
    PlcReply:
      payload: {$ref: "messages.schema.json#/definitions/PlcReply"}
    InputValue:
      payload: {$ref: "messages.schema.json#/definitions/InputValue"}
    Revision:
      payload: {$ref: "messages.schema.json#/definitions/Revision"}
    Diagnostics:
      payload: {$ref: "messages.schema.json#/definitions/Diagnostics"}
    Heartbeat:
      payload: {$ref: "messages.schema.json#/definitions/Heartbeat"}
    DeadLetter:
      payload: {$ref: "messages.schema.json#/definitions/DeadLetter"}
