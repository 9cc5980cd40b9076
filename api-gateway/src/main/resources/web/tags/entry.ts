// Between the form that writes a tag and the API: what is offered, what typed text means, and what came of it.

import type { Value } from '../api/json';
import type { Tag, Written } from '../api/models';
import { converts, measureOf, stateOf, tagQuantity } from '../text/measures';

export interface Entry {
  value: Value;
  /** Set when it was converted from another unit, and so may fall between two of the tag's steps. */
  nearest: boolean;
}

export interface Option {
  label: string;
  value: Value;
}

const LIMIT_DECIMALS = 2;

const withUnit = (figure: unknown, unit: string) => `${figure} ${unit}`.trim();
const whole = (digits: string) => (Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits));
const isWithin = ({ min, max }: Tag, value: number | bigint) =>
  (min === null || value >= min) && (max === null || value <= max);

/** Empty for a tag whose value is typed. */
export function optionsOf(tag: Tag): Option[] {
  if (tag.type === 'bool') {
    return [true, false].map((value) => ({ label: tagQuantity(tag, value).text, value }));
  }
  return Object.entries(tag.type === 'string' ? {} : tag.states)
    .map(([digits, label]) => ({ label, value: whole(digits) }))
    .filter(({ value }) => isWithin(tag, value));
}

/** The unit that a value is typed in, which is the one that the page shows. */
export function entryUnit(tag: Tag): string {
  return measureOf(tag.unit).unit;
}

/** As "from 0 up to 68.94". A converted limit is rounded inwards, so that it can itself be written. */
export function limitsOf({ unit, min, max }: Tag): string {
  const { convert } = measureOf(unit);
  const limit = (words: string, value: number | bigint | null, inwards: (value: number) => number) => {
    if (value === null || !converts(unit)) {
      return value === null ? '' : `${words} ${value}`;
    }
    const hundredths = Number((convert(Number(value)) * 10 ** LIMIT_DECIMALS).toFixed(6));
    return Number.isFinite(hundredths) ? `${words} ${inwards(hundredths) / 10 ** LIMIT_DECIMALS}` : '';
  };
  return `${limit('from', min, Math.ceil)} ${limit('up to', max, Math.floor)}`.trim();
}

/** @returns what to send, or else why the text cannot be written */
export function readEntry(tag: Tag, typed: string): Entry | { problem: string } {
  if (tag.type === 'string') {
    return { value: typed, nearest: false };
  }
  // The page groups digits with spaces, and many keyboards have only a decimal comma.
  const text = typed.trim().replace(/(\d)\s(?=\d{3}\b)/g, '$1');
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    return { problem: `${text} can be read in two ways. Type ${text.replace(',', '')} or ${text.replace(',', '.')}.` };
  }
  const digits = text.replace(',', '.');
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits) || !Number.isFinite(Number(digits))) {
    return { problem: 'Type a number, such as 12 or 12.5.' };
  }
  const nearest = converts(tag.unit);
  const integer = /^([+-]?\d+)(\.0*)?$/.exec(digits)?.[1];
  const value = nearest
    ? Number(measureOf(tag.unit).revert(Number(digits)).toPrecision(15))
    : integer === undefined
      ? Number(digits)
      : whole(integer);
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && !tag.type?.startsWith('float')) {
    return { problem: 'Type a number this large in whole digits, so that none of them is lost.' };
  }
  if (!isWithin(tag, value)) {
    return { problem: `The value must be ${withUnit(limitsOf(tag), entryUnit(tag))}.` };
  }
  return { value, nearest };
}

/** With every digit, since two values that differ must not look the same. */
export function describe(tag: Tag, value: Value): string {
  if (typeof value === 'string') {
    return `“${value}”`;
  }
  const { text, unit } = tagQuantity(tag, value);
  if (typeof value === 'boolean' || stateOf(tag, value) !== undefined) {
    return text;
  }
  const exact = /^\d/.test(tag.unit) ? `${value} × ${tag.unit}` : withUnit(value, tag.unit);
  return converts(tag.unit) ? `${withUnit(text, unit)} (${exact})` : exact;
}

/**
 * Only a value that reads back as it was written, and stays so, is a success.
 *
 * @param since what a scan after the write has read, if one has
 */
export function verdictOf(tag: Tag, { written, value, as_written: asWritten }: Written, since?: Value) {
  if (value === null) {
    return { success: false, text: `${describe(tag, written)} was sent, but could not be read back. Check the value.` };
  }
  if (asWritten ?? value === written) {
    return since === undefined || since === value
      ? { success: true, text: `Written. It reads back as ${describe(tag, value)}.` }
      : { success: false, text: `${describe(tag, value)} was written, but it now reads ${describe(tag, since)}.` };
  }
  return {
    success: false,
    text: `The PLC did not keep the value. ${describe(tag, written)} was sent, but it reads back as ${describe(tag, value)}.`,
  };
}
