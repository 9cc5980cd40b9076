import type { TrendPoint } from '../api/models';
import type { Line, Sample } from '../trends/lines';

/** Each run's change from the baseline, and a level line at the fall for which the profile advises cleaning. */
export function membraneLines(runs: TrendPoint[], cleanAtPercent: number): [Line, Line] {
  const samples = runs.flatMap(({ started, change_percent: change }): Sample[] =>
    change === null ? [] : [[Date.parse(started), change]],
  );
  return [
    { label: 'Change from baseline', pen: 0, dotted: true, samples },
    { label: 'Cleaning advised at', pen: 1, samples: samples.map(([time]) => [time, -cleanAtPercent]) },
  ];
}

export function tdsLine(runs: TrendPoint[]): Line {
  const samples = runs.flatMap(({ started, tds }): Sample[] => (tds == null ? [] : [[Date.parse(started), tds]]));
  return { label: 'Product TDS', pen: 0, dotted: true, samples };
}
