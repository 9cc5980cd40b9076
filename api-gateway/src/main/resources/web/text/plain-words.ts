// The services give reasons in their own terms. The v1 API and the stored journal carry the same text, so it stays
// as it is there, and is put into a crew's words only here.

const PLC_SERVICE = 'service that talks to the PLC';
const MODE_TEST = String.raw`mode (?:== \d+|in \[[\d, ]+\])`;

/** Each is a literal part of a service's text. A unit test finds it in their sources, so that neither drifts. */
export const PHRASES: [string, string][] = [
  ['The start is past its pulse and must finish first', 'The unit has been told to start, and must get going first'],
  ['An earlier pulse is not known to be released yet', 'An earlier command may still hold a button down in the PLC'],
  ['The pulse on ', 'The button press on '],
  ['a pulse holds ', 'a command is holding down '],
  ['a newer pulse holds the register, and will release it', 'a newer command holds it down, and will release it'],
  ['the pulse was called off', 'it was called off'],
  ['the pulse never began', 'it was never pressed'],
  ['the pulse was already over', 'it was already released'],
  ['the pulse could not be noted on disk', 'it could not be recorded on disk first'],
  ['the hold was cut short', 'the press was cut short'],
  ['the poller stopped during the pulse', `the ${PLC_SERVICE} stopped in the middle of it`],
  ['the poller is shutting down', `the ${PLC_SERVICE} is shutting down`],
  ['the poller lost the unit', `the ${PLC_SERVICE} lost the unit`],
  ['the poller cannot show that it still holds the unit', `the ${PLC_SERVICE} is cut off from the others`],
  ['a poller may have taken this request before', 'it may have been sent before'],
  ['the unit has moved to another poller or has been reconfigured', "the unit's connection has just been changed"],
  ['no word came from the poller', `no answer came from the ${PLC_SERVICE}`],
  ['The poller does not answer', `The ${PLC_SERVICE} does not answer`],
  ['The poller did not answer', `The ${PLC_SERVICE} did not answer`],
  ['the poller or Kafka may be down', 'a service or its connection may be down'],
  ['The orchestrator did not answer', 'The service that runs commands did not answer'],
  ['the gateway is not connected to Kafka yet', 'Permeate is still starting'],
  ["The gateway is still reading the fleet's state from Kafka", 'Permeate is still starting'],
  ['No scan has arrived', 'No reading has arrived'],
  ['no scan has arrived', 'no reading has arrived'],
  ['The last snapshot could not be read', 'The last readings could not be understood'],
  ['the guard could not be read', "the unit's state could not be checked first"],
  ['the guard was no longer fresh', "the check of the unit's state was too old"],
  [' is being decided', ' is being checked'],
  ['No word came of its last write', 'No answer came from the PLC'],
  ['The last command has written', 'The last command has reached the PLC'],
  ['none of its sequences applied any more', 'the unit was no longer in a state that it can stop'],
  ['No stop is documented for this mode', 'It cannot be stopped from here in this mode'],
  ["only the profile's own sequences write it", 'only commands such as Start and Stop write it'],
  ['history-writer does not answer', 'the service that keeps it does not answer'],
  [
    'A shelf must be longer than zero and within the max_shelve',
    "The time must be more than zero and within this alarm's limit",
  ],
  ['was out of sight', 'was out of contact'],
];

const OUTCOMES: Record<string, string> = {
  done: 'is done',
  refused: 'was refused',
  unknown: 'has an unknown outcome',
};

const PATTERNS: [RegExp, (...groups: string[]) => string][] = [
  [new RegExp(`it needs ${MODE_TEST}(?: or ${MODE_TEST})*(?=[.)]|$)`), () => "the unit's mode does not allow it"],
  [/The PLC did not reach '.*' within/, () => 'The PLC did not move on within'],
  [/the values for '.*' could not be read/, () => "the unit's state could not be read"],
  [/the guard .* was false for \{.*\}/, () => "the unit's state did not allow it"],
  [/until the step \S+ \((.+?)\) ends/, (label) => `until ${label} ends`],
  [/was not as the step \S+ requires/, () => 'was not in the state that the command needs'],
  [/The outcome of the step \S+ is unknown/, () => 'The outcome of one of its writes is unknown'],
  [/The step \S+ (was not sent|could not be sent|was refused)/, (outcome) => `One of its writes ${outcome}`],
  [/^The pulse of (\w+) to (\S+)/, (tag, value) => `The button press (${tag} = ${value})`],
  [/^The release of (\w+) to (\S+)/, (tag, value) => `The button release (${tag} = ${value})`],
  [
    /The poller's answer to 'write (.*)' is (\w+)/,
    (what, outcome) => `Writing ${what} ${OUTCOMES[outcome] ?? 'was not sent'}`,
  ],
];

export function plainWords(reason: string): string {
  const reworded = PHRASES.reduce((text, [phrase, plain]) => text.replaceAll(phrase, plain), reason);
  return PATTERNS.reduce(
    (text, [pattern, plain]) => text.replace(pattern, (_whole, ...groups) => plain(...groups)),
    reworded,
  );
}

/** The journal's "Alarm tds_high activated: …" goes on to say which alarm in its own words. */
export function withoutAlarmId(message: string): string {
  return message.replace(/^Alarm \S+ (\w+):(?= \S)/, (_whole, change) => `Alarm ${change.replaceAll('_', ' ')}:`);
}

const STATUSES: Record<string, string> = {
  BadNotSupported: 'The PLC does not offer it',
  BadOutOfRange: 'The PLC has no valid value for it',
  BadDeviceFailure: 'The PLC could not read it',
  BadCommunicationError: 'The PLC did not answer',
  BadWaitingForInitialData: 'Not read yet',
  BadSensorFailure: 'Its sensor is missing or has failed',
  BadNodeIdUnknown: 'The PLC does not have it',
  BadUserAccessDenied: 'The PLC does not let Permeate read it',
  BadOutOfService: 'It is out of service',
};

/** Why a tag has no value. */
export function plainStatus(status: string): string {
  return (
    STATUSES[status] ?? (status.startsWith('Uncertain') ? 'The PLC is not sure of its value' : 'It could not be read')
  );
}
