import type { LiveUnit } from '../live/live-unit';
import { formatMoment } from '../text/time';

const LABELS = { in_service: null, locked_out: 'Locked out', laid_up: 'Laid up' };

/** Null while the unit is in service. */
export function serviceLabel(unit: LiveUnit): string | null {
  return LABELS[unit.service?.state ?? 'in_service'];
}

/** Such as "by mate, 10:15:00: changing the filter". The reason is the user's own text, and is never reworded. */
export function whoAndWhy({ service }: LiveUnit): string {
  const { user, since, reason } = service ?? {};
  return `by ${user}${since ? `, ${formatMoment(since)}` : ''}${reason ? `: ${reason}` : ''}`;
}
