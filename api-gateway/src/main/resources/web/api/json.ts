// JSON.parse rounds whole numbers above 2^53, which a 64-bit tag can hold. Here they are bigints, and keep every digit.

import type { NewValue } from './models';

/** A tag's value: a number, a bigint, a boolean or a string. */
export type Value = NewValue['value'];

const MAY_HAVE_LONG_INTEGER = /(?:^|[^\d.])\d{16}/;
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** Wraps the digits while JSON.parse reads them. No object of the API has such a key. */
const DIGITS = '#digits';

const isLongInteger = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));

export function parseJson<T>(text: string): T {
  if (!MAY_HAVE_LONG_INTEGER.test(text)) {
    return JSON.parse(text);
  }
  const wrapped = text.replace(STRING_OR_NUMBER, (token) =>
    isLongInteger(token) ? `{"${DIGITS}":"${token}"}` : token,
  );
  return JSON.parse(wrapped, (_key, value) => (value?.[DIGITS] ? BigInt(value[DIGITS]) : value));
}

/** A request's body, whose own fields may be bigints. */
export function writeJson(body: object): string {
  const fields = Object.entries(body)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${JSON.stringify(name)}:${typeof value === 'bigint' ? value : JSON.stringify(value)}`);
  return `{${fields.join()}}`;
}
