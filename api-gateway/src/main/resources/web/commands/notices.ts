// What the command bar says. Notices are worked out from the unit's present state each time, so none stays once it is untrue.

import type { ApiError } from '../api/http';
import type { Acceptance, Command } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { accepted, isOpen, joined, sending, statusTime, unaccepted, unsentStop, type Outcome } from './outcome';

/** Long enough to notice a message, and for the scan to show what a command has done. */
const GRACE_MS = 3000;
const NOTICE_MS = 60_000;
const FAILURE_NOTICE_MS = 600_000;
/** A start that is under way has begun its run by then. */
const START_MS = 60_000;

/** One press of a button on this page. */
export interface Attempt {
  name: string;
  wait: boolean;
  /** By the gateway's clock. It is for display. */
  time: number;
  /** The unit at the press. */
  before: UnitStatus;
  answer?: Answer;
}

export interface Answer {
  /** By `clock.elapsed`. It is for measuring the answer's age. */
  at: number;
  command?: Acceptance;
  error?: ApiError;
}

/** A summary of a unit's state, by which to tell whether it has changed since a press. */
export interface UnitStatus {
  lastStop: string | undefined;
  run: string | undefined;
  starting: boolean;
  /** All that a notice depends on, as one text to compare. */
  whole: string;
}

export interface Notice extends Outcome {
  time: number;
  /** The press or command that it is about, by which it is dismissed. Null if it cannot be dismissed. */
  source: Attempt | Command | null;
}

export interface ClockTimes {
  /** By the gateway's clock. */
  now: number;
  elapsed: number;
}

const commandsOf = (unit: LiveUnit) => unit.operation?.commands ?? [];
const isStop = (command: Command) => command.name === 'stop';
const isAfter = (time: string | null | undefined, other: string) => !!time && Date.parse(time) > Date.parse(other);

export function statusOf(unit: LiveUnit): UnitStatus {
  const commands = commandsOf(unit);
  const last = commands.at(-1);
  const run = unit.operation?.run?.id;
  return {
    lastStop: commands.filter(isStop).at(-1)?.id,
    run,
    starting: unit.isStarting,
    whole: JSON.stringify([last?.id, last?.status, run, unit.mode, unit.pumpOn, unit.contact, unit.isOrchestratorUp]),
  };
}

/**
 * First any stop that is still open, has failed or did not get through, and then how the last command went.
 *
 * @param attempt the last press of any button
 * @param lastStop the last press of Stop, which may be an earlier one
 */
export function noticesOf(
  unit: LiveUnit,
  attempt: Attempt | undefined,
  moment: ClockTimes,
  lastStop?: Attempt,
): Notice[] {
  const commands = withAnswer(unit, attempt, moment);
  const tell = (command: Command, dismissible: boolean): Notice => ({
    ...accepted(unit, command),
    time: Date.parse(statusTime(command)),
    source: dismissible ? command : null,
  });
  const earlier = lastStop !== attempt && lastStop && !lastStop.answer?.command ? lastStop : undefined;
  const lost = (earlier && noticeOfPress(unit, earlier, moment)) ?? [];
  const own = (attempt && noticeOfPress(unit, attempt, moment)) ?? null;
  const stop = unresolvedStop(unit, commands);
  if (stop) {
    // Without a pump to read, only the user can tell that a failed stop has been dealt with.
    return [tell(stop, !isOpen(stop) && !unit.profile.runs), lost, own ?? []].flat();
  }
  const open = commands.filter(isOpen).at(-1);
  const last = commands.at(-1);
  if (open) {
    return [lost, own ?? [], tell(open, false)].flat();
  }
  return [lost, own ?? (last && isWorthShowing(unit, last, moment) ? tell(last, true) : [])].flat();
}

/** The unit's commands, with the one that a press was answered with, which the stream may not have listed yet. */
function withAnswer(unit: LiveUnit, attempt: Attempt | undefined, { elapsed }: ClockTimes): Command[] {
  const commands = commandsOf(unit);
  const { command, at = 0 } = attempt?.answer ?? {};
  if (!command || commands.some(({ id }) => id === command.id)) {
    return commands;
  }
  return unit.contact === 'stale' || elapsed - at < NOTICE_MS ? [...commands, command] : commands;
}

function unresolvedStop(unit: LiveUnit, commands: Command[]): Command | undefined {
  const stop = commands.filter((command) => isStop(command) && command.status !== 'cancelled').at(-1);
  return stop && (isOpen(stop) || (stop.status === 'failed' && mayStillNeedStop(unit, stop))) ? stop : undefined;
}

/** Whether the run or flush that a failed stop was meant to end may still be going on. */
function mayStillNeedStop(unit: LiveUnit, stop: Command): boolean {
  const { run, command_failed: nothingDoneSince = false } = unit.operation ?? {};
  if (isAfter(run?.started, stop.ended ?? stop.accepted)) {
    return false;
  }
  // Past the flush's first step, the time at which the flush began is not known. The stop may have been meant for it.
  const isInLaterStep = unit.step !== unit.profile.steps.find((step) => step.flush);
  const wasForTheFlush = unit.isFlushing && (isInLaterStep || !isAfter(run?.step_started, stop.accepted));
  return wasForTheFlush || isRunning(unit) || (unit.pumpOn === undefined && nothingDoneSince);
}

/** True until the flush begins. The pump alone does not show it, since it is off while a run primes. */
function isRunning(unit: LiveUnit): boolean {
  return unit.pumpOn === true || (unit.step !== undefined && !unit.isFlushing);
}

/** For a command that has ended. */
function isWorthShowing(unit: LiveUnit, command: Command, { now }: ClockTimes): boolean {
  const ended = statusTime(command);
  // The gateway's clock may have been set back since.
  const age = Math.abs(now - Date.parse(ended));
  const run = unit.operation?.run;
  if (age < GRACE_MS) {
    return true;
  }
  if (command.status === 'failed') {
    const movedOn = isAfter(run?.step_started, ended) || isAfter(run?.ended, ended);
    return !isStop(command) && !movedOn && age < FAILURE_NOTICE_MS;
  }
  return age < NOTICE_MS && (command.status !== 'done' || isEffectStillTrue(unit, command.name, ended));
}

/** Whether the unit is still as that command left it. */
function isEffectStillTrue(unit: LiveUnit, name: string, ended: string): boolean {
  if (!unit.profile.runs || !['start', 'skip', 'stop'].includes(name)) {
    return true;
  }
  const run = unit.operation?.run;
  return name === 'stop' ? !isRunning(unit) && !isAfter(run?.started, ended) : isRunning(unit);
}

/** What only this page knows: that its press awaits an answer, was not accepted, or joined an earlier stop. */
function noticeOfPress(unit: LiveUnit, attempt: Attempt, { elapsed }: ClockTimes): Notice | null {
  const { name, time, before, answer } = attempt;
  if (!answer) {
    return { ...sending(unit, name), time, source: null };
  }
  const { error, command, at } = answer;
  const told = (outcome: Outcome): Notice => ({ ...outcome, time, source: attempt });
  const age = elapsed - at;
  const fresh = age < GRACE_MS || (age < NOTICE_MS && statusOf(unit).whole === before.whole);
  if (!error) {
    return command?.joined && fresh ? told(joined(unit, command)) : null;
  }
  const neverDecided = !error.refused || error.status === 503;
  if (name === 'stop' && neverDecided && isStillWanted(unit, attempt)) {
    return told(error.refused && !fresh && unit.isLive ? unsentStop(unit) : unaccepted(unit, name, error));
  }
  // An unknown outcome stays on show while the unit is not live, since only a fresh scan can show what happened.
  return fresh || (!error.refused && !unit.isLive) ? told(unaccepted(unit, name, error)) : null;
}

/**
 * Whether the run that a lost stop was meant for goes on, with no other stop accepted for it. When a stop is lost, the
 * stream is usually late too. A run or a stop that the page learns of afterwards may be older than the press, so times
 * are compared as well as ids.
 */
function isStillWanted(unit: LiveUnit, { before, time }: Attempt): boolean {
  const run = unit.operation?.run;
  const stop = commandsOf(unit).filter(isStop).at(-1);
  const isLaterRun =
    !!run && run.id !== before.run && Date.parse(run.started) > time + (before.starting ? START_MS : 0);
  const isLaterStop = !!stop && stop.id !== before.lastStop && Date.parse(stop.accepted) >= time;
  return (isRunning(unit) || (before.starting && unit.isStarting)) && !isLaterRun && !isLaterStop;
}
