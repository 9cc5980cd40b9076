import type { Run } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { formatMoment } from '../text/time';

const UNSEEN = 'its end was not seen';

/** Why a run ended, in lower case, naming whoever stopped it. */
export function ending({ end_reason: reason, stopped_by: user }: Pick<Run, 'end_reason' | 'stopped_by'>): string {
  if (!user || user === 'panel') {
    return reason ?? 'ended';
  }
  return !reason || reason === 'stopped by command' ? `stopped by ${user}` : `${reason} (stopped by ${user})`;
}

/** If a run's end was not seen, `ended` is when it was last seen running, and it may have gone on long after that. */
export function lastRunSummary(run: Pick<Run, 'end_reason' | 'stopped_by'>, ended: string): string {
  return `The last one ${run.end_reason === UNSEEN ? 'was last seen' : 'ended'} at ${formatMoment(ended)}: ${ending(run)}`;
}

/** The log keeps a run open until the orchestrator sees it end, however long that takes. */
export function isSeenRunning(unit: LiveUnit): boolean {
  return unit.isStateKnown && unit.isOrchestratorUp && unit.step !== undefined;
}
