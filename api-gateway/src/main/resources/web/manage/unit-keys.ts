import type { Keys } from '../api/manage';
import { PLC_KEYS } from './protocols';

/** The keys that the unit's form can have a field for, besides its id and `unattended`. */
const FORM_KEYS = ['name', 'protocol', ...PLC_KEYS, 'profile', 'site', 'scan', 'timeout', 'max_run'];

const NUMERIC = ['port', 'unit_id', 'baud', 'stop_bits', 'rack', 'slot', 'write_function'];
const LISTS = ['endpoints', 'server_certificate', 'tolerate', 'write_function'];

/** A key's value as its field shows it. */
export function fieldText(value: unknown): string {
  return Array.isArray(value) ? value.join(', ') : String(value ?? '');
}

function typed(key: string, text: string): unknown {
  const items = (
    LISTS.includes(key)
      ? text
          .split(',')
          .map((item) => item.trim())
          .filter(Boolean)
      : [text]
  ).map((item) => (NUMERIC.includes(key) && /^\d{1,9}$/.test(item) ? Number(item) : item));
  return items.length === 1 && key !== 'endpoints' && key !== 'tolerate' ? items[0] : items;
}

/** An id made from a name, which no unit has yet. */
export function suggestedId(name: string, taken: string[]): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const stem = (words ?? ['watermaker']).join('-').slice(0, 56);
  let id = stem;
  for (let number = 2; taken.includes(id); number++) {
    id = `${stem}-${number}`;
  }
  return id;
}

/** The unit with the form's values. An empty field means the default, and keys that the form lacks stay as they are. */
export function withFields(unit: Keys, field: (name: string) => string): Keys {
  const changed = { ...unit };
  for (const key of FORM_KEYS) {
    const text = field(key).trim();
    // An empty list shows as an empty field, and differs from no key: it switches a profile's default off.
    const staysEmpty =
      Array.isArray(unit[key]) && fieldText(unit[key]) === '' && field('protocol') === fieldText(unit.protocol);
    if (text === '' && !staysEmpty) {
      delete changed[key];
    } else if (text !== fieldText(unit[key])) {
      changed[key] = typed(key, text);
    }
  }
  if ((field('unattended') !== '') !== isUnattended(unit)) {
    changed.unattended = !isUnattended(unit);
  }
  return changed;
}

export function isUnattended(unit: Keys): boolean {
  return /^(true|yes|on)$/i.test(String(unit.unattended));
}
