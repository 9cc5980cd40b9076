import type { Target } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { clock } from '../state/clock';
import { causeInWords } from '../text/causes';
import { quantity } from '../text/measures';
import { formatDuration, formatMoment, secondsOf } from '../text/time';

/** Whether a target's figures may be shown as the present ones. */
export function isTargetLive(unit: LiveUnit, target: Target): boolean {
  return target.live && unit.isLive && unit.isOrchestratorUp;
}

/** Such as "37 L in 12 min of production". */
export function madeSoFar({ gallons, production }: Target): string {
  const { text, unit } = quantity(gallons, 'gallons');
  return `${text}\u00a0${unit} in ${formatDuration(secondsOf(production))} of production`;
}

/** What will end the run, and when. */
export function outlook(unit: LiveUnit, target: Target): string {
  const { stop_cause: cause, expected_finish: finish, ends_by: limit } = target;
  const live = isTargetLive(unit, target);
  if (cause) {
    return `${causeInWords(cause)}. ${live ? 'Stopping.' : 'The stop is owed, and is sent once the unit can be reached.'}`;
  }
  if (!live) {
    return 'These are the last known figures. Permeate can stop the run only once it is in contact again.';
  }
  const secondsLeft = finish ? (Date.parse(finish) - clock.now()) / 1000 : 0;
  const wait = secondsLeft < 60 ? 'within a minute' : `in about ${formatDuration(60 * Math.round(secondsLeft / 60))}`;
  return [
    finish
      ? `Expected to stop at ${formatMoment(finish)}, ${wait}.`
      : target.until && 'No finish can be estimated yet.',
    limit && `It stops by ${formatMoment(limit)} at the latest.`,
  ]
    .filter(Boolean)
    .join(' ');
}
