import { clock } from '../state/clock';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../text/time';

const MIN_SPAN_MS = 10_000;
const MAX_SPAN_MS = 3660 * DAY_MS;
const LAST_TIME = Date.parse('9999-12-31T23:59:59Z');
const DEFAULT_SPAN_MS = 15 * MINUTE_MS;

export const PRESETS = [
  { label: '5 min', value: 5 * MINUTE_MS },
  { label: '15 min', value: DEFAULT_SPAN_MS },
  { label: '1 h', value: HOUR_MS },
  { label: '6 h', value: 6 * HOUR_MS },
  { label: '24 h', value: DAY_MS },
  { label: '7 d', value: 7 * DAY_MS },
  { label: '30 d', value: 30 * DAY_MS },
];

/** The time that a chart shows, in milliseconds. With no `end` it follows the present. */
export interface Range {
  span: number;
  end: number | null;
}

export interface Bounds {
  from: number;
  to: number;
}

function rangeOf(span: number, end: number | null): Range {
  return {
    span: Math.round(Math.min(MAX_SPAN_MS, Math.max(MIN_SPAN_MS, span))),
    end: end === null ? null : Math.round(end),
  };
}

/** If zooming or moving takes a range's end past the present, the range follows the present from then on. */
function followingIfPastNow(span: number, end: number | null): Range {
  return rangeOf(span, end === null || end >= clock.now() ? null : end);
}

/** It starts where the user chose, also if it ends in the future. */
export function between({ from, to }: Bounds): Range {
  const { span } = rangeOf(to - from, null);
  return rangeOf(span, from + span);
}

/** Why these dates cannot be shown; empty if they can. */
export function problemWith({ from, to }: Bounds): string {
  if (!(from < to)) {
    return 'To must be later than From.';
  }
  return to - from > MAX_SPAN_MS ? 'A chart shows ten years at most.' : '';
}

export function rangeIn(query: URLSearchParams): Range {
  const end = Number(query.get('end'));
  return rangeOf(Number(query.get('span')) || DEFAULT_SPAN_MS, end > 0 && end <= LAST_TIME ? end : null);
}

export function boundsOf({ span, end }: Range): Bounds {
  const to = Math.round(end ?? clock.now());
  return { from: to - span, to };
}

export function zoomed({ span, end }: Range, factor: number): Range {
  return followingIfPastNow(span * factor, end === null ? null : end + (span * (factor - 1)) / 2);
}

export function shifted(range: Range, share: number): Range {
  return (share > 0 ? followingIfPastNow : rangeOf)(range.span, boundsOf(range).to + range.span * share);
}
