import type { Keys } from '../api/manage';

export interface PlcField {
  key: string;
  label: string;
  placeholder: string;
}

/** What the unit's form asks for, for one protocol. */
export interface Protocol {
  name: string;
  label: string;
  /** The built-in profile has Modbus addresses, so it does not suit this protocol. */
  needsOwnProfile: boolean;
  fields: PlcField[];
  moreFields: PlcField[];
}

const field = (key: string, label: string, placeholder: string): PlcField => ({ key, label, placeholder });
const onNetwork = (port: number) => [
  field('host', 'PLC address', 'plc.aurora.example'),
  field('port', 'Port', `${port}`),
];

const MODBUS = [
  field('unit_id', 'Modbus unit id', '1'),
  field('request_gap', 'Pause before each request', 'such as 80ms'),
  field('connect_delay', 'Pause after connecting', 'such as 700ms'),
  field('write_function', 'Function for writes', '6, or else 16'),
];

const MODBUS_TCP: Protocol = {
  name: 'modbus-tcp',
  label: 'Modbus TCP',
  needsOwnProfile: false,
  fields: onNetwork(502),
  moreFields: [...MODBUS, field('tolerate', 'Parts of a reply that may be wrong', 'unit_id, transaction_id, length')],
};

export const PROTOCOLS: Protocol[] = [
  MODBUS_TCP,
  {
    name: 'modbus-rtu',
    label: 'Modbus RTU on a serial port',
    needsOwnProfile: false,
    fields: [
      field('serial', 'Serial port', '/dev/ttyUSB0'),
      field('baud', 'Baud', '9600'),
      field('parity', 'Parity: none, even or odd', 'none'),
      field('stop_bits', 'Stop bits', '1'),
    ],
    moreFields: MODBUS,
  },
  {
    name: 'modbus-rtu-tcp',
    label: 'Modbus RTU over TCP',
    needsOwnProfile: false,
    fields: onNetwork(502),
    moreFields: MODBUS,
  },
  {
    name: 'opcua',
    label: 'OPC UA',
    needsOwnProfile: true,
    fields: [
      field('endpoints', 'Endpoints, with commas between them', 'opc.tcp://plc.aurora.example:4840'),
      field('security', 'Security: encrypted or none', 'encrypted'),
      field('server_certificate', "Thumbprint of the server's certificate", 'a test of the connection shows it'),
    ],
    moreFields: [
      field('username', 'User', 'none'),
      field('password_env', "The poller's variable with the password", 'PLC_PASSWORD'),
      field('certificate', "Certificate file on the poller's machine", "the poller's own"),
      field('private_key', 'Its key file', "the poller's own"),
    ],
  },
  {
    name: 's7',
    label: 'Siemens S7',
    needsOwnProfile: true,
    fields: [...onNetwork(102), field('rack', 'Rack', '0'), field('slot', 'Slot', '1')],
    moreFields: [],
  },
  {
    name: 'ethernet-ip',
    label: 'Allen-Bradley EtherNet/IP',
    needsOwnProfile: true,
    fields: [...onNetwork(44818), field('slot', 'Slot', '0')],
    moreFields: [],
  },
];

export const PLC_KEYS = [
  ...new Set(PROTOCOLS.flatMap((each) => [...each.fields, ...each.moreFields]).map(({ key }) => key)),
];
export const REQUIRED_KEYS = ['host', 'serial', 'endpoints'];

export function protocolNamed(name: unknown): Protocol {
  return PROTOCOLS.find((each) => each.name === String(name).toLowerCase().replaceAll('_', '-')) ?? MODBUS_TCP;
}

/** Where a unit's PLC is, in a few words. */
export function plcAddress(unit: Keys): string {
  const usualPort = protocolNamed(unit.protocol).fields.find(({ key }) => key === 'port')?.placeholder;
  return usualPort ? `${unit.host}:${unit.port ?? usualPort}` : [unit.serial ?? unit.endpoints].flat().join(', ');
}
