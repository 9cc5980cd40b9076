import type { Alarm } from '../api/models';
import { measuredText } from '../text/measures';
import { humanise, matcher } from '../text/words';

/** A message says that something is wrong, so a rule that is not in alarm is shown by its name instead. */
export function alarmTitle(alarm: Alarm): string {
  return alarm.retain && alarm.message ? measuredText(alarm.message) : humanise(alarm.id);
}

/** Those whose unit, name, message, advice or comment hold every word, with figures as the page shows them. */
export function searchAlarms(alarms: Alarm[], search: string, unitName: (unit: string) => string): Alarm[] {
  const matches = matcher(search);
  return alarms.filter((alarm) => {
    const { unit, id, retain, advice, comment } = alarm;
    return matches(unit, unitName(unit), id, alarmTitle(alarm), retain ? measuredText(advice) : '', comment ?? '');
  });
}
