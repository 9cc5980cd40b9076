import { api } from '../api/client';
import { asApiError } from '../api/http';
import type { Until } from '../api/models';
import { live } from '../live/live';
import type { LiveUnit } from '../live/live-unit';
import { changed } from '../state/changes';
import { clock } from '../state/clock';
import { lastStop, setLastStop } from './last-stop';
import { noticesOf, statusOf, type Attempt, type Notice } from './notices';
import { isOpen } from './outcome';

/** An answer later than this may mean that the browser has no connection to spare. */
const SLOW_MS = 1500;

const lastAttempts = new WeakMap<LiveUnit, Attempt>();
const dismissedCommands = new WeakMap<LiveUnit, string>();

/**
 * Sends it once, at once: nothing here queues, holds back or repeats a command.
 *
 * @param wait for a stop: have it kept if the link is down
 * @param until for a start: the target of its run
 */
export async function sendCommand(unit: LiveUnit, name: string, wait = false, until?: Until): Promise<void> {
  const answer = api.command(unit.id, name, clock.now(), wait, until);
  const attempt: Attempt = { name, wait, time: clock.now(), before: statusOf(unit) };
  const slow = setTimeout(() => live.monitor.reopen(), SLOW_MS);
  lastAttempts.set(unit, attempt);
  if (name === 'stop') {
    setLastStop(unit, attempt);
  }
  changed();
  const result = await answer.then(
    (command) => ({ command }),
    (failure: unknown) => ({ error: asApiError(failure) }),
  );
  attempt.answer = { ...result, at: clock.elapsed() };
  if (lastStop(unit) === attempt) {
    setLastStop(unit, attempt);
  }
  clearTimeout(slow);
  changed();
}

export function lastAttempt(unit: LiveUnit): Attempt | undefined {
  return lastAttempts.get(unit);
}

export function awaitsAnswer(unit: LiveUnit): boolean {
  const attempt = lastAttempts.get(unit);
  return !!attempt && !attempt.answer;
}

/** Whether to offer a stop that waits for the link: a plain one cannot get through, and there may be a run to stop. */
export function canOfferWaitingStop(unit: LiveUnit): boolean {
  const stop = lastStop(unit);
  const hasOpenStop = unit.operation?.commands.some((command) => command.name === 'stop' && isOpen(command));
  if (!unit.profile.watermaker || unit.isLive || hasOpenStop || (stop?.wait && !stop.answer)) {
    return false;
  }
  const refusedForTheLink = stop?.answer?.error?.code === 'link_down' && !stop.wait;
  const mayBeRunning = !!unit.step || unit.isStarting;
  return refusedForTheLink || (unit.contact === 'down' && mayBeRunning);
}

/** What the command bar should say now. */
export function currentNotices(unit: LiveUnit): Notice[] {
  const attempt = lastAttempts.get(unit);
  const stop = lastStop(unit);
  const all = noticesOf(unit, attempt, { now: clock.now(), elapsed: clock.elapsed() }, stop);
  // An error that is no longer shown is forgotten, or it would reappear if the unit returned to its state at the press.
  for (const press of unit.isLive && unit.operation ? [attempt, stop] : []) {
    if (press?.answer?.error && !all.some(({ source }) => source === press)) {
      forget(unit, press);
    }
  }
  return all.filter(({ source }) => !(source && 'id' in source && source.id === dismissedCommands.get(unit)));
}

export function dismiss(unit: LiveUnit, { source }: Notice): void {
  if (source && 'id' in source) {
    dismissedCommands.set(unit, source.id);
  } else if (source) {
    forget(unit, source);
  }
  changed();
}

function forget(unit: LiveUnit, attempt: Attempt): void {
  if (lastAttempts.get(unit) === attempt) {
    lastAttempts.delete(unit);
  }
  if (lastStop(unit) === attempt) {
    setLastStop(unit, undefined);
  }
}
