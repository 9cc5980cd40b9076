import type { LoggedRun, Run } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { causeInWords } from '../text/causes';
import { formatMoment } from '../text/time';
import { capitalise } from '../text/words';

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

/** These causes say no more than `ending` does. */
const PLAIN_CAUSES = ['command', 'panel', 'completed', 'unknown'];

/** What ended a run of the log, with a capital. */
export function outcomeOf(run: Pick<LoggedRun, 'end_reason' | 'stopped_by' | 'stop_cause'>): string {
  if (!run.stop_cause || PLAIN_CAUSES.includes(run.stop_cause)) {
    return capitalise(ending(run));
  }
  return causeInWords(run.stop_cause) + (run.end_reason === UNSEEN ? `; ${UNSEEN}` : '');
}

/** The log keeps a run open until the orchestrator sees it end, however long that takes. */
export function isSeenRunning(unit: LiveUnit): boolean {
  return unit.isStateKnown && unit.isOrchestratorUp && unit.step !== undefined;
}
