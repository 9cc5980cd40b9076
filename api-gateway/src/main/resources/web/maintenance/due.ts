import type { ItemStatus, Profile, Wear, WorkReport } from '../api/models';
import { measuredText, quantity } from '../text/measures';
import { localInputValue } from '../text/time';

/** A gateway that has not been upgraded yet leaves the list out. */
export const hasMaintenance = (profile: Profile) => (profile.maintenance ?? []).length > 0;

export const STATUS_LABELS: Record<ItemStatus['status'], string> = { ok: 'Not due', due_soon: 'Due soon', due: 'Due' };

export interface Meter {
  by: 'hours' | 'gallons' | 'days';
  label: string;
  /** Such as `12.5 of 100 h`. */
  text: string;
  /** How much of the limit is used, from 0 to 1. */
  share: number;
}

const MEASURES = [
  { by: 'hours', label: 'Running time', unit: 'hours', decimals: 1 },
  { by: 'gallons', label: 'Water made', unit: 'gallons', decimals: 0 },
  { by: 'days', label: 'Time', unit: 'days', decimals: 0 },
] as const;

/** The measures by which the item falls due. */
export function metersOf(item: ItemStatus): Meter[] {
  return MEASURES.flatMap(({ by, label, unit, decimals }) => {
    const wear: Wear | null = item[by];
    if (!wear?.limit) {
      return [];
    }
    // Rounded down, so that an item never reads "90 of 90 days" while it is not due.
    const used = quantity(Math.floor(wear.used * 10 ** decimals) / 10 ** decimals, unit, decimals);
    const limit = quantity(wear.limit, unit, Number.isInteger(wear.limit) ? 0 : decimals);
    return [
      { by, label, text: `${used.text} of ${limit.text} ${limit.unit}`, share: Math.min(1, wear.used / wear.limit) },
    ];
  });
}

/** Why the crew should look at the item now, or null. An interval that is only nearly up can wait for the tab. */
export function callForAttention(item: ItemStatus): string | null {
  if (item.warning) {
    return measuredText(item.warning);
  }
  const reached = metersOf(item).filter(({ by }) => item.due_by.includes(by));
  return reached.length > 0 ? reached.map(({ label, text }) => `${label}: ${text}.`).join(' ') : null;
}

export const dateInputValue = (time: number) => localInputValue(time).slice(0, 10);

/**
 * Today means now. Work on an earlier day is put at its noon.
 *
 * @param day as a date input gives it
 */
export function workReport(note: string, day: string, now: number): WorkReport {
  const earlier = day !== '' && day !== dateInputValue(now);
  return { ...(note.trim() && { note }), ...(earlier && { time: new Date(`${day}T12:00`).toISOString() }) };
}
