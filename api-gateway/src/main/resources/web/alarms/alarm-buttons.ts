// What can be done with an alarm in each of its states, and why the rest cannot.

import type { Alarm, AlarmAction } from '../api/models';

export interface AlarmButton {
  action: AlarmAction;
  /** Why it cannot be done, as a sentence to be shown. */
  obstacle: string | null;
}

/** Why the user's roles rule out each kind of action, if they do. */
export interface Denials {
  alarms: string | null;
  configure: string | null;
}

const TIMED_SHELVES = [
  { duration: '15m', label: '15 minutes' },
  { duration: '1h', label: '1 hour' },
  { duration: '4h', label: '4 hours' },
  { duration: '8h', label: '8 hours' },
  { duration: '24h', label: '24 hours' },
];

/** On an alarm that is not active, "until it clears" would hide the whole of its next activation. */
export function shelvesFor(alarm: Alarm) {
  return alarm.active ? [...TIMED_SHELVES, { duration: '', label: 'Until it clears' }] : TIMED_SHELVES;
}

/** Acknowledge and Confirm keep their own places, so that a double tap cannot do both. */
export function buttonsFor(alarm: Alarm, denials: Denials): AlarmButton[] {
  const denied = denials.alarms && `${denials.alarms}.`;
  const configuring = (verb: string) => denials.configure && `${verb}: ${denials.configure.toLowerCase()}.`;
  if (!alarm.enabled) {
    return [{ action: 'enable', obstacle: configuring('Enable') }];
  }
  const acknowledged = alarm.confirmed ? 'Acknowledged, with nothing to confirm.' : 'Already acknowledged.';
  const unconfirmable = alarm.confirmed ? 'Nothing to confirm.' : 'Acknowledge it before you confirm it.';
  const answers: AlarmButton[] = [
    { action: 'acknowledge', obstacle: denied ?? (alarm.acked ? acknowledged : null) },
    { action: 'confirm', obstacle: denied ?? (!alarm.acked ? unconfirmable : alarm.confirmed ? acknowledged : null) },
  ];
  const shelved = alarm.shelving !== 'unshelved';
  const comment: AlarmButton = { action: 'comment', obstacle: denied };
  return [
    ...(alarm.retain ? answers : []),
    { action: shelved ? 'unshelve' : 'shelve', obstacle: denied },
    // An alarm that is neither retained nor shelved is in no list, so nobody would see a comment on it.
    ...(alarm.retain || shelved ? [comment] : []),
    { action: 'disable', obstacle: configuring('Disable') },
  ];
}
