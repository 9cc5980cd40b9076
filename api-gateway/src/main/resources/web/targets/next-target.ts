import type { Until } from '../api/models';
import { changed } from '../state/changes';
import { recall, remember } from '../state/storage';

const targets = new Map<string, Until | null>();
const nameOf = (unit: string) => `target.${unit}`;

/** The target that Start gives a run of that unit. It is the last one chosen in this browser. */
export function nextTarget(unit: string): Until | null {
  if (!targets.has(unit)) {
    targets.set(unit, restored(unit));
  }
  return targets.get(unit) ?? null;
}

export function setNextTarget(unit: string, until: Until | null): void {
  targets.set(unit, until);
  remember(nameOf(unit), until && JSON.stringify(until));
  changed();
}

function restored(unit: string): Until | null {
  try {
    const stored: Until | null = JSON.parse(recall(nameOf(unit)) ?? 'null');
    const parts = Object.entries(stored ?? {});
    const isSound = parts.every(([name, value]) => typeof value === (name === 'duration' ? 'string' : 'number'));
    return parts.length > 0 && isSound ? stored : null;
  } catch {
    return null;
  }
}
