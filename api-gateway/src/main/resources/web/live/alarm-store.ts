import type { Alarm } from '../api/models';

export const keyOf = (alarm: Alarm) => `${alarm.unit}/${alarm.id}`;
const millis = (time: string | null) => (time ? Date.parse(time) : 0);

/** Tells one raising of an alarm from the next. */
export const activationOf = (alarm: Alarm) => `${keyOf(alarm)}/${alarm.active_since}`;

/** A disabled alarm is frozen as it was, so its `active` says nothing of the present. */
export const isActive = (alarm: Alarm) => alarm.enabled && alarm.active;

export const isSetAside = (alarm: Alarm) => alarm.enabled && (alarm.shelving !== 'unshelved' || alarm.suppressed);

/** Whether it asks for the crew's attention. */
export const isCurrent = (alarm: Alarm) => alarm.retain && !isSetAside(alarm);

export const isUnacknowledged = (alarm: Alarm) => isCurrent(alarm) && !alarm.acked;

/** When a rule is removed from the profile, the stream reports its alarm as disabled by the system. */
const isWithdrawn = (alarm: Alarm) => !alarm.enabled && alarm.user === 'system';

/** Active alarms come first, whatever the severity of one that has cleared. Acknowledging leaves the order alone. */
export function byUrgency(a: Alarm, b: Alarm): number {
  return (
    Number(isActive(b)) - Number(isActive(a)) ||
    b.severity - a.severity ||
    millis(b.active_since) - millis(a.active_since) ||
    keyOf(a).localeCompare(keyOf(b))
  );
}

/** Every condition that is retained, shelved, suppressed or disabled. */
export class AlarmStore {
  private readonly alarms = new Map<string, Alarm>();
  private sorted: Alarm[] | null = null;
  private byUnit: Map<string, Alarm[]> | null = null;

  /** Most urgent first. */
  get all(): Alarm[] {
    return (this.sorted ??= [...this.alarms.values()].sort(byUrgency));
  }

  /** Most urgent first. */
  allOf(unit: string): Alarm[] {
    if (!this.byUnit) {
      this.byUnit = new Map();
      for (const alarm of this.all) {
        this.byUnit.set(alarm.unit, [...(this.byUnit.get(alarm.unit) ?? []), alarm]);
      }
    }
    return this.byUnit.get(unit) ?? [];
  }

  /** Most urgent first. */
  currentOf(unit: string): Alarm[] {
    return this.allOf(unit).filter(isCurrent);
  }

  /** The present state of an alarm that was seen earlier. One that is not stored is enabled, inactive and dealt with. */
  latest(seen: Alarm): Alarm {
    return (
      this.alarms.get(keyOf(seen)) ?? {
        ...seen,
        enabled: true,
        active: false,
        acked: true,
        confirmed: true,
        shelving: 'unshelved',
        suppressed: false,
        retain: false,
        comment: null,
      }
    );
  }

  put(alarm: Alarm): void {
    if (!isWithdrawn(alarm) && (alarm.retain || !alarm.enabled || alarm.shelving !== 'unshelved')) {
      this.alarms.set(keyOf(alarm), alarm);
    } else {
      this.alarms.delete(keyOf(alarm));
    }
    this.sorted = this.byUnit = null;
  }

  /** For the reply to an action, which the stream may have overtaken. */
  putIfNewer(alarm: Alarm): void {
    const known = this.alarms.get(keyOf(alarm));
    if (known && millis(alarm.changed) > millis(known.changed)) {
      this.put(alarm);
    }
  }

  /** Replaces all that is known of some units. */
  replace(covers: (unit: string) => boolean, alarms: Alarm[]): void {
    this.all.filter((alarm) => covers(alarm.unit)).forEach((alarm) => this.alarms.delete(keyOf(alarm)));
    this.sorted = this.byUnit = null;
    alarms.filter((alarm) => covers(alarm.unit)).forEach((alarm) => this.put(alarm));
  }
}
