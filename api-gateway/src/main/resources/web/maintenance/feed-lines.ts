import type { FilterTrend } from '../api/models';
import { measureOf } from '../text/measures';
import type { Line, Sample } from '../trends/lines';

/** Each run's feed pressure, and a level line at the pressure that warns. */
export function feedLines({ runs, unit, warn_below: warnBelow }: FilterTrend): Line[] {
  const { convert } = measureOf(unit);
  const samples = runs.map(({ started, pressure }): Sample => [Date.parse(started), convert(pressure)]);
  const lines: Line[] = [{ label: 'Feed pressure', pen: 0, dotted: true, samples }];
  if (warnBelow !== null) {
    lines.push({ label: 'Warns below', pen: 1, samples: samples.map(([time]) => [time, convert(warnBelow)]) });
  }
  return lines;
}
