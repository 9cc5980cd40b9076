// From what history sent to what a chart draws.

import type { Tag } from '../api/models';
import { measureOf, NO_VALUE, tagLabel, tagQuantity } from '../text/measures';
import type { Bounds } from './range';
import type { Recorded, Samples } from './samples';

/** A null is a gap. Without a text, the legend shows the height. */
export type Sample = [time: number, height: number | null, text?: string];

export interface Line {
  label: string;
  samples: Sample[];
  /** Which of the colours and dashes it takes. */
  pen: number;
  /** It holds each value until the next, as a switch or a mode does. */
  stepped?: boolean;
  /** Each sample is marked. */
  dotted?: boolean;
  /** The times since its first reading at which it could not be read. */
  outages?: Bounds[];
}

export interface Drawing {
  lines: Line[];
  unit: string;
  /** For states, which are drawn evenly spaced whatever their numbers: what the axis says at heights 0, 1 and so on. */
  levels?: string[];
}

/** The last bucket ends at the page's idea of the present, which may be a little ahead of history's. */
const CLOCK_SLACK_MS = 1000;

const hasStates = (tag: Tag) => Object.keys(tag.states).length > 0;

export const isDiscrete = (tag: Tag) => tag.type === 'bool' || hasStates(tag);

/** Tags of one unit of measure share a chart, so that no chart needs a second axis. */
export function byChart(tags: Tag[]): Tag[][] {
  const chartOf = (tag: Tag) => (tag.type === 'bool' ? 'on or off' : (!hasStates(tag) && tag.unit) || `#${tag.name}`);
  return [...new Set(tags.map(chartOf))].map((chart) => tags.filter((tag) => chartOf(tag) === chart));
}

/** @param tags those of one chart */
export function drawingOf(tags: Tag[], { byTag, bucketMs }: Omit<Samples, 'fetchedTo'>, staleAfterMs: number): Drawing {
  const first = tags[0] as Tag;
  const { unit, decimals, convert } = measureOf(first.unit);
  const states = hasStates(first) && !unit && first.type !== 'bool' ? valuesIn(byTag.get(first.name) ?? []) : null;
  const lines = tags.map((tag, pen): Line => {
    const records = byTag.get(tag.name) ?? [];
    const outages = bucketMs ? outagesOfBuckets(records, bucketMs) : outagesOfScans(records, staleAfterMs);
    const samples = records.map(({ time, value }): Sample => {
      const height = value === null ? NaN : states ? states.indexOf(value) : convert(Number(value));
      if (value === null || !Number.isFinite(height)) {
        return [time, null, NO_VALUE];
      }
      const isMean = bucketMs && typeof value === 'number' && !isDiscrete(tag);
      return [time, height, tagQuantity(tag, value, decimals ?? (isMean ? 1 : undefined)).text];
    });
    return { label: tagLabel(tag), pen, stepped: isDiscrete(tag), samples: broken(samples, outages), outages };
  });
  return { lines, unit, levels: first.type === 'bool' ? ['Off', 'On'] : states?.map(String) };
}

function valuesIn(records: Recorded[]) {
  return [...new Set(records.flatMap(({ value }) => value ?? []))].sort((a, b) => Number(a) - Number(b));
}

/** A long silence is an outage too, because nothing at all is stored while no poller runs. */
function outagesOfScans(records: Recorded[], staleAfterMs: number): Bounds[] {
  const outages: Bounds[] = [];
  let lastGood: number | undefined;
  let failed = false;
  for (const { time, value } of records) {
    if (value !== null && lastGood !== undefined && (failed || time - lastGood > staleAfterMs)) {
      outages.push({ from: lastGood, to: time });
    }
    failed = value === null;
    lastGood = failed ? lastGood : time;
  }
  return outages;
}

/** An outage may be far shorter than its bucket, so it is put between that bucket's point and a neighbour's. */
function outagesOfBuckets(records: Recorded[], bucketMs: number): Bounds[] {
  const read = records
    .map(({ time, value, missingMs = 0 }, place) => {
      const next = records[place + 1];
      const isEmpty = value === null && missingMs >= (next ? next.time - time : bucketMs);
      return { time, place, isEmpty, isPartial: missingMs > (next ? 0 : CLOCK_SLACK_MS) };
    })
    .filter(({ isEmpty }) => !isEmpty);
  const outages: Bounds[] = [];
  // One outage often takes the end of a bucket and the start of the next, and must make one gap.
  let hasItsGap = read[0]?.place !== 0;
  read.forEach(({ time, place, isPartial }, at) => {
    const [next, afterNext] = [read[at + 1], read[at + 2]];
    if (!next) {
      return;
    }
    const skips = next.place > place + 1;
    const gap = skips || (isPartial && !hasItsGap) || (next.isPartial && !afterNext);
    if (gap) {
      outages.push({ from: time, to: next.time });
    }
    hasItsGap = skips || (gap && !afterNext?.isPartial);
  });
  return outages;
}

function broken(samples: Sample[], outages: Bounds[]): Sample[] {
  const starts = new Set(outages.map(({ from }) => from));
  return samples.flatMap((sample, at): Sample[] => {
    const next = samples[at + 1];
    const needsGap = starts.has(sample[0]) && next?.[1] != null && next[0] > sample[0] + 1;
    return needsGap ? [sample, [sample[0] + 1, null, NO_VALUE]] : [sample];
  });
}
