import type { Keys } from '../api/manage';
import type { UnitParameters } from '../api/models';

export function hintFor({ defaults, min, max }: UnitParameters, name: string): string {
  const [low, high] = [min[name], max[name]];
  const range =
    low !== undefined && high !== undefined
      ? `, from ${low} to ${high}`
      : (low === undefined ? '' : `, at least ${low}`) + (high === undefined ? '' : `, at most ${high}`);
  return `Default ${defaults[name]}${range}`;
}

/** Only the fields that were edited, so that nobody else's change is undone. Null stands for the default. */
export function changedValues({ parameters }: UnitParameters, field: (name: string) => string): Keys {
  const edited = Object.entries(parameters).filter(([name, value]) => field(name).trim() !== String(value));
  return Object.fromEntries(edited.map(([name, value]) => [name, typed(field(name).trim(), value)]));
}

/** What is not plainly of the parameter's kind goes as text, for the gateway to take or to explain. */
function typed(text: string, example: unknown): unknown {
  if (typeof example === 'number' && /^-?\d{1,15}(\.\d+)?$/.test(text)) {
    return Number(text);
  }
  return typeof example === 'boolean' && /^(true|false)$/.test(text) ? text === 'true' : text || null;
}
