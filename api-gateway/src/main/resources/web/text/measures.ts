import type { Value } from '../api/json';
import type { Tag } from '../api/models';
import { preferences } from '../state/preferences';
import { reworded, type Rewording } from './figures-in-text';
import { capitalise } from './words';

export const NO_VALUE = '—';

export const LITRES_PER_GALLON = 3.785411784;
const BAR_PER_PSI = 0.0689475729;
const TIMER_OFF = 65535;
const TENTHS = '0.1 s';

/** How to show values that a profile gives in some unit. */
export interface Measure {
  unit: string;
  /** If unset, as many decimals are shown as the value has, up to four. */
  decimals?: number;
  /** Gives NaN for the sentinel. */
  convert: (value: number) => number;
  /** Back to the profile's unit. */
  revert: (shown: number) => number;
  /** The value that means "no value", such as that of a timer that is not running. */
  sentinel?: number;
}

const same = (value: number) => value;
const unchanged = { convert: same, revert: same };
const times = (factor: number) => ({
  convert: (value: number) => value * factor,
  revert: (shown: number) => shown / factor,
});

/** The unit of measure of a timer, one count of which lasts that long. */
export const timerUnit = (countMs: number) => (countMs === 100 ? TENTHS : `× ${countMs} ms`);

function timerMeasure(countMs: number): Measure {
  return {
    unit: 's',
    decimals: countMs % 1000 === 0 ? 0 : countMs % 100 === 0 ? 1 : undefined,
    convert: (counts) => (counts === TIMER_OFF ? NaN : (counts * countMs) / 1000),
    revert: (seconds) => (seconds * 1000) / countMs,
    sentinel: TIMER_OFF,
  };
}

const US = new Map<string, Measure>([
  ['GPM', { unit: 'GPM', decimals: 1, ...unchanged }],
  ['°F', { unit: '°F', decimals: 1, ...unchanged }],
  ['gallons', { unit: 'gal', decimals: 1, ...unchanged }],
  ['hours', { unit: 'h', decimals: 1, ...unchanged }],
  [TENTHS, timerMeasure(100)],
  ['GPM/PSI', { unit: 'GPM/PSI', decimals: 5, ...unchanged }],
]);

/** The gateway's `Conversion` has the same table, for CSV files. */
const METRIC = new Map<string, Measure>([
  ['PSI', { unit: 'bar', decimals: 1, ...times(BAR_PER_PSI) }],
  ['GPM', { unit: 'L/min', decimals: 1, ...times(LITRES_PER_GALLON) }],
  [
    '°F',
    {
      unit: '°C',
      decimals: 1,
      convert: (fahrenheit) => (fahrenheit - 32) / 1.8,
      revert: (celsius) => celsius * 1.8 + 32,
    },
  ],
  ['gallons', { unit: 'L', decimals: 0, ...times(LITRES_PER_GALLON) }],
  ['GPM/PSI', { unit: 'L/min/bar', decimals: 3, ...times(LITRES_PER_GALLON / BAR_PER_PSI) }],
]);

export function measureOf(unit: string): Measure {
  const countMs = /^× (\d+) ms$/.exec(unit)?.[1];
  if (countMs) {
    return timerMeasure(Number(countMs));
  }
  return (preferences.measures === 'metric' && METRIC.get(unit)) || US.get(unit) || { unit, ...unchanged };
}

/** Whether the page shows other figures for this unit than the PLC holds. */
export function converts(unit: string): boolean {
  return measureOf(unit).convert !== same;
}

const formats = new Map<number | undefined, Intl.NumberFormat>();

/** Always with a decimal point and no grouping below 10,000, as on the panel: "1,020" must not be read as 1.02. */
export function formatNumber(value: number | bigint | null | undefined, decimals?: number): string {
  if (value == null || !Number.isFinite(Number(value))) {
    return NO_VALUE;
  }
  let format = formats.get(decimals);
  if (!format) {
    format = new Intl.NumberFormat('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals ?? 4 });
    formats.set(decimals, format);
  }
  return format.format(value).replaceAll(',', Math.abs(Number(value)) < 10_000 ? '' : '\u00a0');
}

export interface Quantity {
  text: string;
  unit: string;
}

export function quantity(value: number | bigint | null | undefined, unit: string, decimals?: number): Quantity {
  const measure = measureOf(unit);
  return {
    text: formatNumber(
      value != null && converts(unit) ? measure.convert(Number(value)) : value,
      decimals ?? measure.decimals,
    ),
    unit: measure.unit,
  };
}

export function stateOf(tag: Tag, value: Value): string | undefined {
  return typeof value === 'string' ? undefined : tag.states[String(typeof value === 'boolean' ? Number(value) : value)];
}

export function tagQuantity(tag: Tag, value: Value | undefined, decimals?: number): Quantity {
  const state = value === undefined ? undefined : stateOf(tag, value);
  if (typeof value === 'string') {
    return { text: value, unit: '' };
  }
  if (state !== undefined || typeof value === 'boolean') {
    return { text: state ?? (value ? 'On' : 'Off'), unit: '' };
  }
  return quantity(value, tag.unit, decimals);
}

const SPELLINGS: Record<string, string[]> = { gallons: ['gallons', 'gallon', 'gal'] };

const METRIC_FIGURES = [...METRIC].map(([name, { unit, decimals, convert }]): Rewording => ({
  names: SPELLINGS[name] ?? [name],
  unit,
  figure: (value, isChange) => formatNumber(convert(value) - (isChange ? convert(0) : 0), decimals),
}));

/** A message or advice of the API, with its figures in the units that the user chose. Not for a user's own words. */
export function measuredText(text: string): string {
  if (preferences.measures !== 'metric') {
    return text;
  }
  return reworded(text, METRIC_FIGURES).replace(/\bFlow per PSI\b/, 'Flow per bar');
}

const METRIC_NAMES: Record<string, [RegExp, string]> = {
  gallons: [/\bgallons\b/gi, 'litres'],
  PSI: [/\bPSI\b/gi, 'bar'],
  GPM: [/\bGPM\b/gi, 'L/min'],
  '°F': [/°F\b/g, '°C'],
};

/** A label such as "Total Gallons" must not stand beside litres. */
export function tagLabel({ label, unit }: Tag): string {
  const names = converts(unit) ? METRIC_NAMES[unit] : undefined;
  const text = measuredText(label);
  return names ? text.replace(names[0], (found) => (/^G[a-z]/.test(found) ? capitalise(names[1]) : names[1])) : text;
}

export function formatBytes(bytes: number | null): string {
  if (bytes === null) {
    return NO_VALUE;
  }
  const units = ['B', 'KiB', 'MiB', 'GiB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${formatNumber(bytes / 1024 ** power, power === 0 ? 0 : 1)} ${units[power]}`;
}
