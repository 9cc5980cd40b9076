import type { ApiError } from '../api/http';
import type { Command } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { causeInWords } from '../text/causes';
import { humanise, sentence } from '../text/words';
import type { IconName } from '../ui/icons';

/** How a command went, in words. */
export interface Outcome {
  title: string;
  detail: string;
  symbol: IconName;
  tone: 'plain' | 'warning' | 'doubt';
}

const STATUSES: Record<Command['status'], Omit<Outcome, 'detail'>> = {
  running: { title: 'under way', symbol: 'clock', tone: 'plain' },
  waiting: { title: 'is waiting', symbol: 'warning', tone: 'warning' },
  done: { title: 'done', symbol: 'ok', tone: 'plain' },
  failed: { title: 'failed', symbol: 'warning', tone: 'warning' },
  cancelled: { title: 'cancelled', symbol: 'close', tone: 'plain' },
};

export const isOpen = (command: Command) => command.status === 'running' || command.status === 'waiting';

/** The time to show beside its status. A stop that waited may be done hours after it was accepted. */
export const statusTime = (command: Command) => command.ended ?? command.accepted;

function labelOf(unit: LiveUnit, name: string): string {
  return unit.profile.commands.find((command) => command.name === name)?.label ?? humanise(name);
}

function unknown(label: string, detail: string): Outcome {
  return { title: `${label}: outcome unknown`, detail, symbol: 'question', tone: 'doubt' };
}

export function sending(unit: LiveUnit, name: string): Outcome {
  return { title: `${labelOf(unit, name)} sent`, detail: 'Waiting for an answer…', symbol: 'clock', tone: 'plain' };
}

export function unaccepted(unit: LiveUnit, name: string, error: ApiError): Outcome {
  const label = labelOf(unit, name);
  const verdict = error.status === 503 ? 'not sent' : 'refused';
  return error.refused
    ? { title: `${label} ${verdict}`, detail: sentence(error.message), symbol: 'warning', tone: 'warning' }
    : unknown(
        label,
        `${sentence(error.message)} It may have been carried out, and will not be sent again. Check the unit.`,
      );
}

/** For a stop that was not sent, once the fault that prevented it is over. */
export function unsentStop(unit: LiveUnit): Outcome {
  const label = labelOf(unit, 'stop');
  const detail = `The run goes on. Press ${label} again, or use the panel.`;
  return { title: `${label} not sent`, detail, symbol: 'warning', tone: 'warning' };
}

/** @param earlier the stop that was joined, as it then stood */
export function joined(unit: LiveUnit, earlier: Command): Outcome {
  const label = labelOf(unit, 'stop');
  const flush = earlier.status === 'done' && unit.isFlushing ? ` To end the flush, press ${label} again in 10 s.` : '';
  const detail = `This press sent nothing more to the unit.${flush}`;
  return { title: `${label} joined the last one`, detail, symbol: 'clock', tone: 'plain' };
}

export function accepted(unit: LiveUnit, command: Command): Outcome {
  const label = labelOf(unit, command.name);
  if (isOpen(command) && unit.contact === 'stale') {
    return unknown(label, 'It was accepted, and then news of the unit stopped.');
  }
  if (isOpen(command) && !unit.isOrchestratorUp) {
    return unknown(label, 'It was accepted, and then commands became unavailable. Check the unit.');
  }
  const { title, symbol, tone } = STATUSES[command.status];
  const detail = command.reason ? sentence(command.reason) : '';
  // A flush is a start and then a stop, but "stop done" would read as if the flush had been ended.
  if (command.cause === 'flush' && command.status === 'done') {
    return { title: 'Flush begun', detail: 'It ends by itself.', symbol, tone };
  }
  if (command.cause) {
    // While all goes well, the reason only repeats the cause in the service's own terms.
    const trouble = command.status === 'running' || command.status === 'done' ? '' : detail;
    const why = `${causeInWords(command.cause)}. ${trouble}`.trim();
    return { title: `Automatic ${label.toLowerCase()} ${title}`, detail: why, symbol, tone };
  }
  return { title: `${label} ${title}`, detail, symbol, tone };
}
