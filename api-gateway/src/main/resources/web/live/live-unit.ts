import type { Value } from '../api/json';
import type { Operation, Profile, Run, RunStep, Service, Snapshot, UnitSummary } from '../api/models';
import { clock } from '../state/clock';
import type { Outages } from './outages';

/** `down`: the gateway says that it cannot reach the PLC. `stale`: snapshots have stopped reaching this page. */
export type Contact = 'waiting' | 'live' | 'down' | 'stale';

export type Reading =
  | { quality: 'good'; value: Value }
  | { quality: 'stale'; value: Value | undefined }
  | { quality: 'bad'; status: string }
  | { quality: 'none' };

export interface Progress {
  percent: number;
  secondsLeft: number;
}

/** The state of the page's connection to the gateway, and of the services behind it. */
export interface ConnectionState {
  readonly lost: boolean;
  readonly closed: boolean;
  readonly outages: Outages;
}

/** What is known of one unit. Views take values only through `read`, so none can show an old one as live. */
export class LiveUnit {
  operation: Operation | null = null;
  private snapshot: Snapshot | null = null;
  private lastGood: Snapshot | null = null;
  private staleAt = 0;

  /** @param profile shared by all units with that profile and the same inputs, so its `parameters` may be another unit's */
  constructor(
    public summary: UnitSummary,
    public profile: Profile,
    private readonly connection: ConnectionState,
  ) {}

  get id(): string {
    return this.summary.id;
  }

  get name(): string {
    return this.summary.name;
  }

  get contact(): Contact {
    if (this.connection.lost) {
      return 'stale';
    }
    if (!this.snapshot || this.snapshot.link === 'unknown') {
      return 'waiting';
    }
    if (this.snapshot.link === 'down') {
      return 'down';
    }
    return clock.elapsed() > this.staleAt ? 'stale' : 'live';
  }

  get isLive(): boolean {
    return this.contact === 'live';
  }

  get isOutOfTouch(): boolean {
    return this.contact === 'down' || this.contact === 'stale';
  }

  /** The stream's is the newer. A gateway that has not been upgraded yet gives none. */
  get service(): Service | undefined {
    return this.operation?.service ?? this.summary.service;
  }

  /** Laid up with its link down, which is as it should be. */
  get isDormant(): boolean {
    return this.service?.state === 'laid_up' && this.contact === 'down';
  }

  /** Out of touch, and not meant to be. */
  get isMissed(): boolean {
    return this.isOutOfTouch && !this.isDormant;
  }

  /** The ids of the active alarms that refuse a start. */
  get protectiveAlarms(): string[] {
    return this.operation?.protective_alarms ?? [];
  }

  /** The unit of measure of its tank's level. */
  get levelUnit(): string {
    return this.profile.tags.find(({ name }) => name === 'tank_level')?.unit ?? '';
  }

  /** Why the link is down or some values are bad. */
  get error(): string | null {
    return this.snapshot?.error ?? null;
  }

  get lastGoodTime(): string | null {
    return this.lastGood?.time ?? null;
  }

  /** How many of its scanned values the PLC fails to give, though it answers. */
  get unreadable(): number {
    return this.isLive ? (this.snapshot?.unreadable ?? 0) : 0;
  }

  /** While the orchestrator is down, `operation` may be out of date. */
  get isOrchestratorUp(): boolean {
    return !this.connection.outages.commands;
  }

  /** A watermaker's mode as last scanned; undefined if that scan could not read it. */
  get mode(): number | undefined {
    const mode = this.lastScanned(this.profile.runs?.mode_tag);
    return mode === undefined ? undefined : Number(mode);
  }

  /** Whether the high-pressure pump was on when last scanned. */
  get pumpOn(): boolean | undefined {
    const pump = this.lastScanned(this.profile.runs?.pump_tag);
    return pump === undefined ? undefined : Boolean(pump);
  }

  get isIdle(): boolean {
    const { mode } = this;
    return mode !== undefined && !!this.profile.runs?.idle_modes.includes(mode);
  }

  /** Whether `step` may be shown as the present one. */
  get isStateKnown(): boolean {
    const toldByMode = this.isIdle || this.scannedStep !== undefined;
    return this.isLive && (!this.profile.runs || toldByMode || (this.mode !== undefined && this.isOrchestratorUp));
  }

  /**
   * The step that a run is in, or was in when last heard of. The scanned mode decides. While the panel shows
   * another screen, the mode names that screen, so the step comes from the orchestrator.
   */
  get step(): RunStep | undefined {
    const remembered = this.profile.steps.find((step) => step.name === this.operation?.step?.name);
    return this.isIdle ? undefined : (this.scannedStep ?? remembered);
  }

  /** Whether the run is in a step of the flush, which a stop leads to. */
  get isFlushing(): boolean {
    return !!this.step?.flush;
  }

  /** The record of the run under way, or else of the last one. Null if it may be out of date. */
  get run(): Run | null {
    const agrees = this.operation?.step?.name === this.step?.name;
    return this.isOrchestratorUp && agrees ? (this.operation?.run ?? null) : null;
  }

  get isStarting(): boolean {
    // A watermaker's flush begins with a start.
    const starts = this.profile.watermaker ? ['start', 'flush'] : ['start'];
    const starting = this.operation?.commands.some(({ name, status }) => starts.includes(name) && status === 'running');
    return !this.step && this.isOrchestratorUp && !!starting;
  }

  /** Whether the run under way is known to have been through that step. A stop or a skip leaves some out. */
  hasPassed(step: RunStep): boolean {
    const { steps } = this.profile;
    const behind = this.step !== undefined && steps.indexOf(step) < steps.indexOf(this.step);
    return (
      behind && this.isOrchestratorUp && !!this.operation?.step && !!this.operation.steps_seen?.includes(step.name)
    );
  }

  /** Null unless the step's timer is good and running. */
  get progress(): Progress | null {
    const { timer, timer_unit_ms: countMs, seconds } = this.step ?? {};
    const counts = timer ? this.value(timer) : undefined;
    const secondsLeft = countMs && typeof counts === 'number' ? (counts * countMs) / 1000 : Infinity;
    if (!seconds || secondsLeft > seconds) {
      return null;
    }
    return { percent: Math.floor((100 * (seconds - secondsLeft)) / seconds), secondsLeft };
  }

  read(tag: string): Reading {
    if (this.isOutOfTouch) {
      return { quality: 'stale', value: this.lastGood?.values[tag] };
    }
    const value = this.snapshot?.values[tag];
    if (value !== undefined) {
      return { quality: 'good', value };
    }
    const status = this.snapshot?.bad[tag];
    // An input goes stale by itself, while the unit's other values are live.
    if (status === 'UncertainLastUsableValue') {
      return { quality: 'stale', value: undefined };
    }
    // BadNoData is no fault: for example, recovery has no value while there is no flow.
    return !status || status === 'BadNoData' || !this.isLive ? { quality: 'none' } : { quality: 'bad', status };
  }

  /** Undefined unless it is good. */
  value(tag: string): Value | undefined {
    const reading = this.read(tag);
    return reading.quality === 'good' ? reading.value : undefined;
  }

  /** @param spacingMs how long the stream may hold the next snapshot back */
  accept(snapshot: Snapshot, spacingMs: number): void {
    this.snapshot = snapshot;
    this.staleAt = clock.elapsed() + this.summary.stale_after_ms + spacingMs;
    if (snapshot.link === 'up') {
      this.lastGood = snapshot;
    }
  }

  /** For when the stream no longer covers this unit. */
  forget(): void {
    this.snapshot = this.lastGood = this.operation = null;
  }

  private get scannedStep(): RunStep | undefined {
    const { mode } = this;
    return mode === undefined ? undefined : this.profile.steps.find((step) => step.mode === mode);
  }

  private lastScanned(tag: string | undefined): Value | undefined {
    return tag === undefined ? undefined : this.lastGood?.values[tag];
  }
}
