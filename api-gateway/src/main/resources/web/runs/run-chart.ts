import { html, nothing } from 'lit';
import '../trends/chart';
import { MINUTE_MS } from '../text/time';
import type { Line } from '../trends/lines';

/** A chart with a point for each run, as wide as its first line. */
export function runChart(lines: Line[], measure: string, decimals: number, height: number) {
  const samples = lines[0]?.samples ?? [];
  const [first, last] = [samples[0]?.[0], samples.at(-1)?.[0]];
  if (first === undefined || last === undefined) {
    return nothing;
  }
  const margin = Math.max(MINUTE_MS, (last - first) / 50);
  return html`<pm-chart
    .lines=${lines}
    .bounds=${{ from: first - margin, to: last + margin }}
    measure=${measure}
    decimals=${decimals}
    height=${height}
  ></pm-chart>`;
}
