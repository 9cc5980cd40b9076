import type { LiveUnit } from '../live/live-unit';
import { serviceLabel } from '../service/service-text';
import { session } from '../state/session';
import { awaitsAnswer } from './attempts';

/** What rules out every command but stop and cancel. */
export function commandObstacle(unit: LiveUnit): string | null {
  return (
    session.denial('operate', unit.id) ??
    serviceLabel(unit) ??
    (unit.isLive ? null : 'No live data') ??
    (awaitsAnswer(unit) ? 'Awaiting an answer' : null)
  );
}

/** What rules out a start or a flush. */
export function startObstacle(unit: LiveUnit): string | null {
  return (
    commandObstacle(unit) ??
    (unit.step || unit.isStarting ? 'Run under way' : null) ??
    (unit.protectiveAlarms.length > 0 ? 'Protective alarm' : null)
  );
}
