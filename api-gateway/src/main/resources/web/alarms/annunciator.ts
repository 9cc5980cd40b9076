import type { Alarm } from '../api/models';
import { activationOf, isUnacknowledged } from '../live/alarm-store';

const REPEAT_MS = 2500;

/** Decides when to sound: for as long as an alarm is unacknowledged, unless it has been silenced on this page. */
export class Annunciator {
  private unacknowledged: Alarm[] = [];
  private silenced = new Set<string>();
  private soundedAt = -Infinity;

  get state(): 'quiet' | 'sounding' | 'silenced' {
    return this.calling.length > 0 ? 'sounding' : this.unacknowledged.length > 0 ? 'silenced' : 'quiet';
  }

  /** An alarm that leaves the list, for example by being shelved, is no longer silenced when it comes back. */
  follow(alarms: Alarm[]): void {
    this.unacknowledged = alarms.filter(isUnacknowledged);
    this.silenced = new Set(this.unacknowledged.map(activationOf).filter((key) => this.silenced.has(key)));
  }

  /** Only for the activations known now, so that a new one sounds again. */
  silence(): void {
    this.silenced = new Set(this.unacknowledged.map(activationOf));
    this.soundedAt = -Infinity;
  }

  /** The severity to sound now, if a signal is due. */
  takeSignal(elapsed: number): number | null {
    const { calling } = this;
    if (calling.length === 0 || elapsed - this.soundedAt < REPEAT_MS) {
      return null;
    }
    this.soundedAt = elapsed;
    return calling.reduce((worst, alarm) => Math.max(worst, alarm.severity), 0);
  }

  private get calling(): Alarm[] {
    return this.unacknowledged.filter((alarm) => !this.silenced.has(activationOf(alarm)));
  }
}
