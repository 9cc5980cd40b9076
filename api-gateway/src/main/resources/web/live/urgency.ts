import { isActive, isCurrent, type AlarmStore } from './alarm-store';
import type { LiveUnit } from './live-unit';

// On the scale of severities, which runs from 1 to 1000. A fault that is no alarm ranks like a similar alarm.

/** The severity of the alarm `link_lost`. It applies also while that alarm is shelved or not yet raised. */
const OUT_OF_CONTACT = 700;
const UNREADABLE = 400;
const NOT_HEARD_YET = 0.9;
const ACTIVE_BUT_SHELVED = 0.5;
const CLEARED_SHARE = 1 / 10_000;

/** How far up the fleet list a unit belongs. Whatever is wrong now outranks any alarm that has cleared. */
export function urgencyOf(unit: LiveUnit, store: AlarmStore): number {
  const alarms = store.allOf(unit.id).map((alarm) => {
    if (isCurrent(alarm)) {
      return alarm.active ? alarm.severity : alarm.severity * CLEARED_SHARE;
    }
    return isActive(alarm) ? ACTIVE_BUT_SHELVED : 0;
  });
  return Math.max(
    ...alarms,
    unit.isMissed ? OUT_OF_CONTACT : 0,
    unit.unreadable > 0 ? UNREADABLE : 0,
    unit.contact === 'waiting' ? NOT_HEARD_YET : 0,
  );
}
