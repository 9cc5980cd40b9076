import type { Alarm, Command, Operation, Profile, Run, Snapshot, Tag } from '../../../main/resources/web/api/models';
import { AlarmStore } from '../../../main/resources/web/live/alarm-store';
import { LiveUnit } from '../../../main/resources/web/live/live-unit';
import { NO_OUTAGES } from '../../../main/resources/web/live/outages';

export const MODES = { home: 2, alarmList: 3, priming: 5, init: 6, production: 7, flush: 8 };

/** So many seconds into the story, as the API gives times. */
export const at = (seconds: number) => new Date(Date.UTC(2026, 2, 1, 12) + seconds * 1000).toISOString();

export const PROFILE: Profile = {
  id: 'dts-watermaker',
  watermaker: true,
  tags: [{ name: 'system_mode', states: { 2: 'Home', 3: 'Alarm List' } } as unknown as Tag],
  commands: [],
  targets: ['litres', 'gallons', 'duration'],
  steps: [
    {
      name: 'priming',
      label: 'Priming',
      mode: MODES.priming,
      timer: 'priming_timer',
      timer_unit_ms: 100,
      seconds: 180,
      flush: false,
    },
    {
      name: 'init',
      label: 'Initialising',
      mode: MODES.init,
      timer: 'init_timer',
      timer_unit_ms: 100,
      seconds: 60,
      flush: false,
    },
    {
      name: 'production',
      label: 'Producing',
      mode: MODES.production,
      timer: null,
      timer_unit_ms: null,
      seconds: null,
      flush: false,
    },
    {
      name: 'flush',
      label: 'Flushing',
      mode: MODES.flush,
      timer: 'flush_timer',
      timer_unit_ms: 100,
      seconds: 60,
      flush: true,
    },
  ],
  runs: { mode_tag: 'system_mode', idle_modes: [2, 65535], pump_tag: 'pump', clean_at_percent: 10 },
  parameters: {},
  maintenance: [],
};

/** A watermaker as the page knows it, fed as the stream would feed it. It starts in standby. */
export class TestUnit extends LiveUnit {
  constructor(
    id = 'aurora',
    readonly link = { lost: false, closed: false, outages: NO_OUTAGES },
  ) {
    super({ id, name: id, profile: PROFILE.id, site: 'default', stale_after_ms: 3_600_000 }, PROFILE, link);
    this.operation = {
      unit: id,
      run: null,
      step: null,
      steps_seen: [],
      activity: null,
      commands: [],
      command_failed: false,
    };
    this.scan(MODES.home);
  }

  scan(
    mode: number | null,
    more: Partial<Snapshot> = {},
    pump = mode === MODES.init || mode === MODES.production,
  ): this {
    const values = { pump, ...(mode !== null && { system_mode: mode }) };
    this.accept({ unit: this.id, time: at(0), link: 'up', values, bad: {}, unreadable: 0, error: null, ...more }, 0);
    return this;
  }

  /** The scan and the orchestrator both tell of that step. It begins a run if none is under way. */
  enter(name: 'priming' | 'init' | 'production' | 'flush', seconds: number): this {
    const { run, step, steps_seen: seen } = this.operation as Operation;
    const begun = step ? run : { id: `run-${seconds}`, started: at(seconds), ended: null };
    return this.scan(MODES[name]).told({
      run: { ...begun, step_started: at(seconds) } as Run,
      step: { name, label: name },
      steps_seen: [...(step ? seen : []), name],
    });
  }

  endRun(seconds: number): this {
    return this.scan(MODES.home).told({ run: { ...this.operation?.run, ended: at(seconds) } as Run, step: null });
  }

  /** Adds a command, or replaces the one of that id. */
  list(command: Command): this {
    const others = this.operation?.commands.filter(({ id }) => id !== command.id) ?? [];
    return this.told({ commands: [...others, command], command_failed: command.status === 'failed' });
  }

  freezeOrchestrator(): this {
    this.link.outages = { ...NO_OUTAGES, commands: true };
    return this;
  }

  told(change: Partial<Operation>): this {
    this.operation = { ...(this.operation as Operation), ...change };
    return this;
  }
}

/** Accepted at that second, and ended a second later if it has. */
export function command(name: string, status: Command['status'], seconds: number): Command {
  const ended = status === 'running' || status === 'waiting' ? null : at(seconds + 1);
  return { id: `${name}-${seconds}`, name, status, reason: null, user: 'mate', accepted: at(seconds), ended };
}

/** Active and unacknowledged, unless told otherwise. */
export function alarm(id: string, severity: number, more: Partial<Alarm> = {}): Alarm {
  return {
    id,
    unit: 'aurora',
    event_id: 'e1',
    enabled: true,
    active: true,
    acked: false,
    confirmed: false,
    shelving: 'unshelved',
    shelved_until: null,
    suppressed: false,
    retain: true,
    quality: 'Good',
    severity,
    message: id,
    advice: '',
    active_since: at(0),
    changed: at(0),
    user: null,
    comment: null,
    comment_by: null,
    comment_at: null,
    ...more,
  };
}

export const AT_REST = { active: false, acked: true, confirmed: true, retain: false };

export function store(...alarms: Alarm[]): AlarmStore {
  const filled = new AlarmStore();
  alarms.forEach((each) => filled.put(each));
  return filled;
}
