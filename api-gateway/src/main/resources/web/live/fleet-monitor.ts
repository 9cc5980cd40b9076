import { api } from '../api/client';
import { asApiError, type Params } from '../api/http';
import type { Alarm, Health } from '../api/models';
import { changed, changedSoon } from '../state/changes';
import { clock } from '../state/clock';
import { route } from '../state/route';
import { session } from '../state/session';
import { AlarmStore } from './alarm-store';
import { Fleet } from './fleet';
import { NO_OUTAGES, outagesOf } from './outages';
import { Periodic } from './periodic';
import { Stream, type Handlers } from './stream';

const RECONNECT_MS = 2000;
const OTHER_ALARMS_MS = 3000;
/** When the stream carries the fleet's only unit, the poll serves only to notice a unit that has been added. */
const NEW_UNITS_ALARMS_MS = 15_000;
/** Alarms that have not been heard of for this long may have changed, as while a phone slept. */
const OLD_ALARMS_MS = 20_000;
const FLEET_MS = 60_000;
const LARGE_FLEET = 100;

/** What the stream is to carry: one unit in full, the key readings of all, or nothing while the page is hidden. */
type Scope = { of: 'unit'; id: string } | { of: 'fleet'; tags: string } | { of: 'nothing' };

/**
 * Keeps one user's picture of the fleet up to date.
 *
 * A browser opens at most six connections to a host over plain HTTP, and a stop must never queue for one. So a page
 * holds one stream, a hidden page holds none, and the alarms of units outside the stream are polled.
 */
export class FleetMonitor {
  readonly fleet: Fleet = new Fleet(this);
  readonly alarms = new AlarmStore();
  health: Health['status'] = 'healthy';
  outages = NO_OUTAGES;
  closed = false;
  /** Whether a stream has delivered the current state yet. */
  ready = false;

  private scope: Scope = { of: 'nothing' };
  private stream: Stream | null = null;
  private streamIsReady = false;
  /** When all the alarms were last heard of, other than by the present stream. */
  private alarmsHeardAt = clock.elapsed();
  private broken = false;
  private fleetChanged = false;

  private readonly connecting = this.periodic(() => this.connect());
  private readonly fleetPoll = this.periodic(() => this.loadFleet());
  private readonly alarmPoll = this.periodic(() => this.pollAlarms());
  private readonly healthPoll = this.periodic(() => this.pollHealth());

  get lost(): boolean {
    return this.broken || !!this.stream?.dead;
  }

  /** Why the last attempt to connect failed. */
  get problem(): string | null {
    return this.connecting.failure ? asApiError(this.connecting.failure).message : null;
  }

  /** Why the alarms shown may not be all there are. */
  get alarmWarning(): string | null {
    if (this.outages.alarms) {
      return 'Alarms are not being evaluated';
    }
    const old = !this.streamsAllAlarms && clock.elapsed() - this.alarmsHeardAt > OLD_ALARMS_MS;
    return this.lost || old || (this.reliesOnAlarmPoll && this.alarmPoll.failure) ? 'Alarms may be out of date' : null;
  }

  /** Does whatever is due. Call it often. */
  runDueJobs(): void {
    if (this.closed) {
      return;
    }
    if (this.stream?.dead) {
      this.broken = true;
      this.stream.close();
      this.stream = null;
    }
    if (!this.stream && (this.broken || !this.fleet.loaded) && !(document.hidden && this.ready)) {
      this.connecting.runEvery(RECONNECT_MS);
      return;
    }
    if (JSON.stringify(this.wantedScope()) !== JSON.stringify(this.scope)) {
      this.reopen();
    }
    this.fleetPoll.runEvery(this.fleetChanged ? RECONNECT_MS : FLEET_MS);
    this.healthPoll.runEvery(this.fleet.size > LARGE_FLEET ? 60_000 : 10_000);
    if (this.scope.of !== 'fleet') {
      this.alarmPoll.runEvery(this.reliesOnAlarmPoll ? OTHER_ALARMS_MS : NEW_UNITS_ALARMS_MS);
    }
  }

  /** Replaces the stream, which also lets a request that is waiting for a connection have this one's. */
  reopen(): void {
    const heardAt = this.stream?.heardAt;
    if (heardAt !== undefined && this.streamsAllAlarms) {
      this.alarmsHeardAt = heardAt;
    }
    this.stream?.close();
    this.stream = null;
    this.streamIsReady = false;
    this.scope = this.closed ? { of: 'nothing' } : this.wantedScope();
    this.fleet.units.filter((unit) => !this.covers(unit.id)).forEach((unit) => unit.forget());
    if (this.scope.of === 'unit') {
      this.open({ units: this.scope.id }, 0, heardAt);
    } else if (this.scope.of === 'fleet') {
      const spacingMs = this.fleet.size > LARGE_FLEET ? 5000 : 1000;
      this.open({ tags: this.scope.tags, every: `${spacingMs}ms` }, spacingMs, heardAt);
    }
  }

  close(): void {
    this.closed = true;
    this.reopen();
  }

  private get reliesOnAlarmPoll(): boolean {
    return this.scope.of === 'nothing' || (this.scope.of === 'unit' && this.fleet.size > 1);
  }

  private get streamsAllAlarms(): boolean {
    return this.streamIsReady && !this.reliesOnAlarmPoll;
  }

  /** Every job checks the session after a 401, because a hidden page has no stream whose end would show a logout. */
  private periodic(job: () => Promise<void>): Periodic {
    return new Periodic(() =>
      job().catch(async (failure: unknown) => {
        if (!this.closed && asApiError(failure).status === 401) {
          await session.check();
        }
        throw failure;
      }),
    );
  }

  private wantedScope(): Scope {
    const unit = this.fleet.unit(route().unit);
    if (document.hidden && this.ready) {
      return { of: 'nothing' };
    }
    return unit ? { of: 'unit', id: unit.id } : { of: 'fleet', tags: this.fleet.summaryTags().join() };
  }

  private covers(unit: string): boolean {
    return this.scope.of === 'fleet' || (this.scope.of === 'unit' && this.scope.id === unit);
  }

  private async connect(): Promise<void> {
    try {
      if (this.broken) {
        // The gateway also ends a stream when its user's login or roles change.
        await session.check();
      }
      if (!this.closed) {
        await this.fleet.load();
        this.reopen();
      }
    } catch (failure) {
      this.broken = true;
      throw failure;
    } finally {
      changedSoon();
    }
  }

  private open(params: Params, spacingMs: number, heardAt: number | undefined): void {
    let firstAlarms: Alarm[] | null = [];
    const handlers: Handlers = {
      snapshot: (snapshot) => {
        const unit = this.fleet.unit(snapshot.unit);
        this.fleetChanged ||= !unit;
        unit?.accept(snapshot, spacingMs);
        changedSoon();
      },
      operation: (operation) => {
        const unit = this.fleet.unit(operation.unit);
        if (unit) {
          unit.operation = operation;
        }
        changedSoon();
      },
      alarm: (alarm) => {
        firstAlarms ? firstAlarms.push(alarm) : this.alarms.put(alarm);
        changedSoon();
      },
      ready: ({ time }) => {
        clock.setServerTime(time);
        this.alarms.replace((unit) => this.covers(unit), firstAlarms ?? []);
        firstAlarms = null;
        this.ready = this.streamIsReady = true;
        this.broken = false;
        changed();
      },
      removed: ({ unit }) => {
        this.fleet.remove(unit);
        this.alarms.replace((id) => id === unit, []);
        changedSoon();
      },
    };
    this.stream = new Stream(params, handlers, changed, heardAt);
  }

  /** Besides its own turn, it is called when this page has changed the fleet. */
  async loadFleet(): Promise<void> {
    const known = new Set(this.fleet.units);
    await this.fleet.load();
    this.fleetChanged = false;
    // Events about a unit that was not yet in the list were dropped. A new stream sends its state again.
    if (this.fleet.units.some((unit) => !known.has(unit))) {
      this.reopen();
    }
  }

  private async pollAlarms(): Promise<void> {
    const askedAt = clock.elapsed();
    const { alarms } = await api.alarms();
    this.alarmsHeardAt = askedAt;
    this.alarms.replace((unit) => !this.covers(unit), alarms);
    this.fleetChanged ||= alarms.some((alarm) => !this.fleet.unit(alarm.unit));
    changedSoon();
  }

  private async pollHealth(): Promise<void> {
    const { status } = await api.health().catch(() => ({ status: undefined }));
    const system = status === 'healthy' || this.closed ? null : await api.system();
    this.health = system?.status ?? 'healthy';
    this.outages = system ? outagesOf(system) : NO_OUTAGES;
  }
}
