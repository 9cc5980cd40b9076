import type { Keys } from '../api/manage';

/** The keys that the unit's form has a field for, besides its id and `unattended`. */
export const FORM_KEYS = ['name', 'host', 'port', 'unit_id', 'profile', 'site', 'scan', 'timeout', 'max_run'] as const;

const NUMERIC: readonly string[] = ['port', 'unit_id'];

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
    if (text === '') {
      delete changed[key];
    } else if (text !== String(unit[key])) {
      changed[key] = NUMERIC.includes(key) && /^\d{1,9}$/.test(text) ? Number(text) : text;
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
