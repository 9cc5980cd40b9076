import type { Alarm, AlarmAction } from '../api/models';
import { byUrgency, keyOf, type AlarmStore } from '../live/alarm-store';

export type FormAction = Extract<AlarmAction, 'shelve' | 'comment' | 'disable'>;

/** An open form. */
export interface Draft {
  action: FormAction;
  text: string;
  /** How long to shelve it for. Empty for until the alarm clears. */
  duration: string;
  /** The alarm as it was when the form was opened. It stays in the lists that it was in then. */
  opened: Alarm;
  /** The alarm as the user last saw it, whose activation the form is about. */
  seen: Alarm;
}

/** What the user has typed and not sent. It is kept apart from the lists, which others can change at any time. */
export class Drafts {
  private static readonly byStore = new WeakMap<AlarmStore, Drafts>();
  private readonly drafts = new Map<string, Draft>();

  private constructor(private readonly store: AlarmStore) {}

  /** Each login has an alarm store of its own, so no draft is left for the next user. */
  static of(store: AlarmStore): Drafts {
    const drafts = Drafts.byStore.get(store) ?? new Drafts(store);
    Drafts.byStore.set(store, drafts);
    return drafts;
  }

  get(alarm: Alarm): Draft | undefined {
    return this.drafts.get(keyOf(alarm));
  }

  /** Changing to another form keeps the text. */
  open(alarm: Alarm, action: FormAction): void {
    const draft = this.get(alarm) ?? { text: '', duration: '15m', opened: alarm };
    this.drafts.set(keyOf(alarm), { ...draft, action, seen: alarm });
  }

  discard(alarm: Alarm): void {
    this.drafts.delete(keyOf(alarm));
  }

  /** The draft that goes with an action. A comment is sent with any action, but the reason for shelving only with Shelve. */
  sentWith(alarm: Alarm, action: AlarmAction): Draft | undefined {
    const draft = this.get(alarm);
    return draft?.action === action || draft?.action === 'comment' ? draft : undefined;
  }

  /** The alarms of a list, with those that have left it while their form was open. Most urgent first. */
  listed(takes: (alarm: Alarm) => boolean): Alarm[] {
    const kept = [...this.drafts.values()]
      .filter(({ opened }) => takes(opened))
      .map(({ opened }) => this.store.latest(opened))
      .filter((alarm) => !takes(alarm));
    return [...this.store.all.filter(takes), ...kept].sort(byUrgency);
  }
}
