// A run's target as the page shows it and as it is typed, in the user's units of measure.

import type { Until } from '../api/models';
import { preferences } from '../state/preferences';
import { formatNumber, LITRES_PER_GALLON, measureOf } from '../text/measures';
import { formatDuration, secondsOf } from '../text/time';

/** The texts of a target's three fields. An empty one is no part of the target. */
export interface TargetEntry {
  volume: string;
  minutes: string;
  level: string;
}

const LABELS: TargetEntry = { volume: 'The volume', minutes: 'The time', level: 'The tank level' };

const isMetric = () => preferences.measures === 'metric';
const rounded = (value: number, decimals: number) => Number(value.toFixed(decimals));

/** Of litres and gallons, the smaller ends the run. */
function volumeOf({ litres = Infinity, gallons = Infinity }: Until): number | undefined {
  const least = Math.min(litres, gallons * LITRES_PER_GALLON);
  return least === Infinity ? undefined : rounded(isMetric() ? least : least / LITRES_PER_GALLON, 2);
}

/** @param levelUnit the unit of measure of the tag `tank_level` */
export function entryOf(until: Until | null, levelUnit: string): TargetEntry {
  const { duration, tank_level: level } = until ?? {};
  return {
    volume: String(volumeOf(until ?? {}) ?? ''),
    minutes: duration === undefined ? '' : String(rounded(secondsOf(duration) / 60, 2)),
    level: level === undefined ? '' : String(rounded(measureOf(levelUnit).convert(level), 2)),
  };
}

/** Such as "200 L or 2 h of production". */
export function describeTarget(until: Until, levelUnit: string): string {
  const volume = volumeOf(until);
  const { level } = entryOf(until, levelUnit);
  return [
    volume !== undefined && `${formatNumber(rounded(volume, volume < 10 ? 2 : 1))}\u00a0${measureOf('gallons').unit}`,
    until.duration && `${formatDuration(secondsOf(until.duration))} of production`,
    level && `tank at ${level}\u00a0${measureOf(levelUnit).unit}`.trim(),
  ]
    .filter(Boolean)
    .join(' or ');
}

/**
 * A field that was not changed keeps its part exactly, though it showed it converted or rounded.
 *
 * @param before the target that the fields were filled from
 */
export function readTarget(
  entry: TargetEntry,
  before: Until | null,
  levelUnit: string,
): { until: Until | null } | { problem: string } {
  const shown = entryOf(before, levelUnit);
  const until: Until = {};
  for (const field of ['volume', 'minutes', 'level'] as const) {
    const text = entry[field].trim();
    if (text === '') {
      continue;
    }
    // "1,000" may mean one or a thousand.
    const amount = /^\d*(\.\d*|,\d{0,2})?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
    if (!(amount > 0)) {
      return { problem: `${LABELS[field]} must be a number above 0, such as 20 or 2.5.` };
    }
    Object.assign(until, before && text === shown[field] ? keptPart(field, before) : part(field, amount, levelUnit));
  }
  return { until: Object.keys(until).length > 0 ? until : null };
}

function keptPart(field: keyof TargetEntry, { duration, tank_level, ...volume }: Until): Until {
  return { volume, minutes: { duration }, level: { tank_level } }[field];
}

function part(field: keyof TargetEntry, amount: number, levelUnit: string): Until {
  switch (field) {
    case 'volume':
      return isMetric() ? { litres: amount } : { gallons: amount };
    case 'minutes':
      return { duration: `${Math.round(amount * 60)}s` };
    case 'level':
      return { tank_level: measureOf(levelUnit).revert(amount) };
  }
}
