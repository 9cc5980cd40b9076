import { ApiError } from '../api/http';
import type { LiveUnit } from '../live/live-unit';
import { recall, remember } from '../state/storage';
import type { Attempt } from './notices';

/** A press as it is stored. Its error is kept as the arguments of `ApiError`'s constructor. */
type Stored = Omit<Attempt, 'answer'> & { error: [message: string, status: number, code: string | null] };

const UNANSWERED: Stored['error'] = ['No answer had come when this page was loaded', 0, null];

const stops = new WeakMap<LiveUnit, Attempt | undefined>();
const nameOf = (unit: LiveUnit) => `stop.${unit.id}`;

/** The last press of Stop in this browser. It is stored across reloads, since only this page knows if it did not get through. */
export function lastStop(unit: LiveUnit): Attempt | undefined {
  if (!stops.has(unit)) {
    stops.set(unit, restored(unit));
  }
  return stops.get(unit);
}

/** Call it again once the answer has come. */
export function setLastStop(unit: LiveUnit, stop: Attempt | undefined): void {
  stops.set(unit, stop);
  remember(nameOf(unit), stop && !stop.answer?.command ? JSON.stringify(stored(stop)) : null);
}

function stored({ answer, ...press }: Attempt): Stored {
  const error = answer?.error;
  return { ...press, error: error ? [error.message, error.status, error.code] : UNANSWERED };
}

function restored(unit: LiveUnit): Attempt | undefined {
  const text = recall(nameOf(unit));
  if (text === null) {
    return undefined;
  }
  try {
    const { error, ...press }: Stored = JSON.parse(text);
    return { ...press, answer: { at: -Infinity, error: new ApiError(...error) } };
  } catch {
    return undefined;
  }
}
