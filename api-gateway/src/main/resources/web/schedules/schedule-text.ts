import type { NextScheduled, Occurrence, Schedule } from '../api/models';
import { describeTarget } from '../targets/until';
import { measuredText } from '../text/measures';
import { formatDuration, formatMoment, secondsOf } from '../text/time';
import { capitalise, sentence } from '../text/words';

const RESULTS: Record<Occurrence['result'], string> = {
  started: 'Started',
  skipped: 'Skipped',
  not_needed: 'Not needed',
  held: 'Held',
  missed: 'Missed',
};

/** Such as "Make water at 07:00 on Mon, Thu". */
export function scheduleTitle({ command, at, days, idle }: Schedule): string {
  const what = command === 'flush' ? 'Flush' : 'Make water';
  if (idle) {
    return `${what} after ${formatDuration(secondsOf(idle))} without a run`;
  }
  return `${what} at ${at} ${days && days.length < 7 ? `on ${days.map(capitalise).join(', ')}` : 'every day'}`;
}

/** The rest of a schedule, as labels and texts. */
export function scheduleFacts(schedule: Schedule, levelUnit: string): [string, string][] {
  const { zone, until, when, next, skipped, last } = schedule;
  const facts: [string, string | null][] = [
    ['Next', next ? formatMoment(next) : 'Counted from the end of this run'],
    ['Skipping', skipped && formatMoment(skipped)],
    ['Target', until && describeTarget(until, levelUnit)],
    ['Only if', when],
    ['Time zone', zone],
    ['Last', last ? lastResult(last) : 'It has not been due yet'],
    ['Saved', `by ${schedule.user}, ${formatMoment(schedule.saved)}`],
  ];
  return facts.filter((fact): fact is [string, string] => fact[1] !== null);
}

function lastResult({ result, due, reason }: Occurrence): string {
  return `${RESULTS[result]}, ${formatMoment(due)}. ${reason && sentence(measuredText(reason))}`;
}

export function nextInWords({ command, time, held }: NextScheduled): string {
  return `Next scheduled ${command}: ${formatMoment(time)}${held ? ', but schedules are held' : ''}`;
}
