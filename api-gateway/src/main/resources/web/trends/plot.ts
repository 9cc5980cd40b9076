import uPlot from 'uplot';
import { formatNumber } from '../text/measures';
import { formatDay, formatTime, DAY_MS, MINUTE_MS } from '../text/time';
import type { Line } from './lines';
import { penOf } from './pens';
import type { Bounds } from './range';

/** However short an outage is, its shade is wide enough to see. */
const LEAST_SHADE_PX = 4;
const FONT = '12px -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif';

const colour = (name: string) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

export function plotData(lines: Line[]): uPlot.AlignedData {
  return uPlot.join(lines.map(({ samples }) => [samples.map(([time]) => time), samples.map(([, value]) => value)]));
}

/** A sample with a gap on each side has no line to show it, so it gets a dot. */
function loneSamples(plot: uPlot, series: number): number[] {
  // Undefined marks a time at which only another line has a sample. Only null is a gap.
  const own = Array.from(plot.data[series] ?? [], (value, at) => ({ value, at })).filter(
    ({ value }) => value !== undefined,
  );
  return own.flatMap(({ value, at }, n) =>
    value != null && own[n - 1]?.value == null && own[n + 1]?.value == null ? [at] : [],
  );
}

function shadeOutages(plot: uPlot, lines: Line[]): void {
  const { ctx, bbox } = plot;
  const shade = new Path2D();
  for (const { from, to } of lines.flatMap((line) => line.outages ?? [])) {
    const [left, right] = [plot.valToPos(from, 'x', true), plot.valToPos(to, 'x', true)];
    const width = Math.max(right - left, LEAST_SHADE_PX * devicePixelRatio);
    const start = Math.max(bbox.left, (left + right - width) / 2);
    shade.rect(start, bbox.top, Math.min(width, bbox.left + bbox.width - start), bbox.height);
  }
  ctx.save();
  ctx.globalAlpha = 0.2;
  ctx.fillStyle = colour('doubt');
  ctx.fill(shade);
  ctx.restore();
}

/** Up to eight of the levels are named. */
function levelAxis(levels: () => string[]): uPlot.Axis {
  return {
    splits: () => levels().flatMap((_, level, all) => (level % Math.ceil(all.length / 8) === 0 ? [level] : [])),
    values: (_plot, ticks) => ticks.map((level) => levels()[level] ?? ''),
  };
}

function timeLabel(time: number, stepMs: number): string {
  const timeOfDay = formatTime(time);
  if (stepMs >= DAY_MS || timeOfDay === '00:00:00') {
    return formatDay(time);
  }
  return stepMs >= MINUTE_MS ? timeOfDay.slice(0, 5) : timeOfDay;
}

function series({ label, pen, stepped, dotted }: Line): uPlot.Series {
  const { number, dash } = penOf(pen);
  const stroke = colour(`pen-${number}`);
  return {
    label,
    stroke,
    width: 1.75,
    dash: dash.map((length) => length * devicePixelRatio),
    paths: stepped ? uPlot.paths.stepped?.({ align: 1 }) : undefined,
    points: dotted
      ? { show: true, size: 7, fill: stroke }
      : { show: false, size: 4, fill: stroke, filter: loneSamples },
  };
}

interface Callbacks {
  lines: () => Line[];
  bounds: () => Bounds;
  /** Only for a chart of states. */
  levels?: () => string[];
  onCursor: (index: number | null) => void;
  /** Without it, dragging does nothing. */
  onZoom?: (bounds: Bounds) => void;
}

export function plotOptions(width: number, height: number, callbacks: Callbacks): uPlot.Options {
  const { lines, bounds, levels, onCursor, onZoom } = callbacks;
  const axis = {
    stroke: colour('muted'),
    font: FONT,
    grid: { stroke: colour('line'), width: 1 },
    ticks: { show: false },
  };
  const zoom = (plot: uPlot) => {
    const { left, width: selected } = plot.select;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (selected > 4) {
      onZoom?.({ from: plot.posToVal(left, 'x'), to: plot.posToVal(left + selected, 'x') });
    }
  };
  return {
    width,
    height,
    ms: 1,
    padding: [10, 16, 0, 0],
    legend: { show: false },
    cursor: {
      y: false,
      drag: { x: !!onZoom, y: false, setScale: false },
      sync: { key: 'trends', filters: { pub: (type) => type === 'mousemove' || type === 'mouseleave' } },
    },
    scales: {
      x: { range: () => [bounds().from, bounds().to] },
      y: levels ? { range: () => [-0.3, levels().length - 0.7] } : {},
    },
    axes: [
      {
        ...axis,
        size: 28,
        space: 80,
        values: (_plot, ticks, _axis, _space, step) => ticks.map((tick) => timeLabel(tick, step)),
      },
      {
        ...axis,
        size: 52,
        space: 32,
        values: (_plot, ticks) => ticks.map((tick) => formatNumber(tick)),
        ...(levels && levelAxis(levels)),
      },
    ],
    series: [{}, ...lines().map(series)],
    hooks: {
      setCursor: [(plot) => onCursor(plot.cursor.idx ?? null)],
      setSelect: [zoom],
      drawAxes: [(plot) => shadeOutages(plot, lines())],
    },
  };
}
