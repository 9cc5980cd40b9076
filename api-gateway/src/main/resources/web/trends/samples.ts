import { api } from '../api/client';
import type { Params } from '../api/http';
import type { Value } from '../api/json';
import type { Aggregate, History, Tag } from '../api/models';
import { clock } from '../state/clock';
import { measureOf } from '../text/measures';
import { MINUTE_MS } from '../text/time';
import { isDiscrete } from './lines';
import { boundsOf, type Bounds, type Range } from './range';

/** Up to this many times a unit's `stale_after_ms`, every scan is drawn: half an hour for a one-second unit. */
const RAW_SPAN = 300;

/** Spooled scans reach history late. The whole range is fetched this often, so that they fill their gap. */
const FULL_RELOAD_MS = MINUTE_MS;

export interface SampleRequest {
  unit: string;
  tags: AskedTag[];
  range: Range;
  /** The most points that a long range is drawn with. */
  buckets: number;
  staleAfterMs: number;
}

/** A tag, and how history is to make one value of each of its buckets. */
export interface AskedTag {
  name: string;
  aggregate: Aggregate;
  ignore?: number;
}

export interface Recorded {
  time: number;
  value: Value | null;
  /** For how long a bucket had no good value. */
  missingMs?: number;
}

export interface Samples {
  byTag: Map<string, Recorded[]>;
  /** Null for single scans. */
  bucketMs: number | null;
  /** The end of the range when all of it was last fetched. */
  fetchedTo: number;
}

export const isoBounds = ({ from, to }: Bounds) => ({
  from: new Date(from).toISOString(),
  to: new Date(to).toISOString(),
});

/** States are not averaged, and a timer's "not running" value is left out, because such means would be meaningless. */
export function askedTag(tag: Tag, chosen: Aggregate): AskedTag {
  // A switch that was on at all shows as on, so that a short run is not lost from a long chart.
  const unaveraged = tag.type === 'bool' ? 'max' : 'first';
  const aggregate = chosen === 'avg' && isDiscrete(tag) ? unaveraged : chosen;
  return { name: tag.name, aggregate, ignore: measureOf(tag.unit).sentinel };
}

const wantsScans = ({ range, staleAfterMs }: SampleRequest) => range.span <= RAW_SPAN * staleAfterMs;

/** A bucket shorter than the time between scans would show gaps that are not there. */
function bucketMsOf({ range, buckets, staleAfterMs }: SampleRequest): number {
  const least = Math.max(range.span / buckets, staleAfterMs);
  const step = least > 30_000 ? MINUTE_MS : 1000;
  return Math.ceil(least / step) * step;
}

export function refreshMs(question: SampleRequest): number | null {
  const { end } = question.range;
  if (end !== null && end + question.staleAfterMs < clock.now()) {
    return null;
  }
  return wantsScans(question) ? 2000 : Math.min(bucketMsOf(question), 5 * MINUTE_MS);
}

export async function loadSamples(question: SampleRequest, previous: Samples | undefined): Promise<Samples> {
  const { from, to } = boundsOf(question.range);
  const bounds = { from, to: Math.min(to, Math.round(clock.now())) };
  if (question.tags.length === 0 || bounds.to <= from) {
    return { byTag: new Map(question.tags.map(({ name }) => [name, []])), bucketMs: null, fetchedTo: bounds.to };
  }
  const scans = wantsScans(question) && !previous?.bucketMs ? await loadScans(question, bounds, previous) : null;
  return scans ?? loadBuckets(question, bounds);
}

/** Fetches only what is new, if it can. Null if there are too many scans to draw. */
async function loadScans(
  question: SampleRequest,
  bounds: Bounds,
  previous: Samples | undefined,
): Promise<Samples | null> {
  const tags = question.tags.map(({ name }) => name);
  const kept = previous && bounds.to - previous.fetchedTo < FULL_RELOAD_MS ? previous : undefined;
  const lastTimes = tags.map((tag) => kept?.byTag.get(tag)?.at(-1)?.time ?? bounds.from);
  const newest = Math.min(...lastTimes);
  const from = newest < bounds.to ? Math.max(bounds.from, newest) : bounds.from;
  const history = await api.history(question.unit, { tags: tags.join(), ...isoBounds({ from, to: bounds.to }) });
  if (history.next) {
    return null;
  }
  const older = (tag: string) => (kept?.byTag.get(tag) ?? []).filter(({ time }) => time >= bounds.from && time < from);
  return {
    byTag: new Map(tags.map((tag) => [tag, [...older(tag), ...recordsOf(history, tag)]])),
    bucketMs: null,
    fetchedTo: kept?.fetchedTo ?? bounds.to,
  };
}

/** Tags that are treated alike share a request. They go one after another, to leave a connection free for Stop. */
async function loadBuckets(question: SampleRequest, { from, to }: Bounds): Promise<Samples> {
  const bucketMs = bucketMsOf(question);
  const aligned = isoBounds({ from: Math.floor(from / bucketMs) * bucketMs, to });
  const grid: Params = { ...aligned, interval: `${bucketMs}ms`, gaps: 'true' };
  const byTag = new Map<string, Recorded[]>();
  for (const { name, aggregate, ignore } of question.tags) {
    if (!byTag.has(name)) {
      const alike = question.tags.filter((tag) => tag.aggregate === aggregate && tag.ignore === ignore);
      const tags = alike.map((tag) => tag.name);
      const history = await api.history(question.unit, { tags: tags.join(), ...grid, aggregate, ignore });
      tags.forEach((tag) => byTag.set(tag, recordsOf(history, tag)));
    }
  }
  return { byTag, bucketMs, fetchedTo: to };
}

function recordsOf(history: History, tag: string): Recorded[] {
  return (history.series[tag] ?? []).map(({ time, value, missing_ms: missingMs }) => ({
    time: Date.parse(time),
    value,
    missingMs,
  }));
}
