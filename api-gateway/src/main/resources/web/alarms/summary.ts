import type { Alarm } from '../api/models';
import { isActive, isCurrent, isSetAside, isUnacknowledged } from '../live/alarm-store';
import { measuredText } from '../text/measures';
import { count } from '../text/words';

/**
 * The alarm that a single line should name. One that is active comes before any that has cleared, and then an
 * unacknowledged one before the others. If none is current, it is an active alarm that has been set aside.
 *
 * @param alarms most urgent first
 */
export function headlineAlarm(alarms: Alarm[]): Alarm | undefined {
  const current = alarms.filter(isCurrent);
  const active = current.filter(isActive);
  const candidates = active.length > 0 ? active : current;
  return candidates.find(isUnacknowledged) ?? candidates[0] ?? alarms.find(isActive);
}

/** Its message, with a word before it if the alarm has cleared or is set aside. */
export function headline(alarm: Alarm): string {
  const setAside = alarm.shelving === 'unshelved' ? 'Suppressed, still active: ' : 'Shelved, still active: ';
  return (isSetAside(alarm) ? setAside : alarm.active ? '' : 'Cleared: ') + measuredText(alarm.message);
}

/** Counts of the alarms that ask for no attention, such as `2 shelved (1 active)` and `1 disabled`. */
export function setAsideTally(alarms: Alarm[]): string[] {
  const shelved = alarms.filter(isSetAside);
  const active = shelved.filter(isActive).length;
  const disabled = alarms.filter((alarm) => !alarm.enabled).length;
  return [
    shelved.length > 0 ? `${shelved.length} shelved${active > 0 ? ` (${active} active)` : ''}` : '',
    disabled > 0 ? `${disabled} disabled` : '',
  ].filter(Boolean);
}

export function tally(alarms: Alarm[]): string[] {
  const current = alarms.filter(isCurrent).length;
  const unacknowledged = alarms.filter(isUnacknowledged).length;
  return [
    current > 0 ? count(current, 'alarm') : '',
    unacknowledged > 0 ? `${unacknowledged} unacknowledged` : '',
    ...setAsideTally(alarms),
  ].filter(Boolean);
}
