import type { LiveUnit } from '../live/live-unit';
import type { Attempt } from './notices';
import { isOpen } from './outcome';

/** Longer than the gap within a double tap, and than it takes to notice that the step has changed. */
const PAUSE_MS = 2000;

/** Keeps a tap that was meant for one step from skipping the next. It affects no other command. */
export class SkipGuard {
  private step: string | undefined;
  private stepChangedAt = -Infinity;

  /** Why Skip cannot be used now, if so. Call it at every change, since it is also how the guard sees the step. */
  obstacle(unit: LiveUnit, attempt: Attempt | undefined, elapsed: number): string | null {
    const { step, profile, operation } = unit;
    if (step?.name !== this.step) {
      this.stepChangedAt = this.step === undefined ? -Infinity : elapsed;
      this.step = step?.name;
    }
    const answer = attempt?.name === 'skip' ? attempt.answer : undefined;
    const justSent = !!answer && elapsed - answer.at < PAUSE_MS;
    if (profile.watermaker && (!step?.timer || unit.isFlushing)) {
      return 'Nothing to skip';
    }
    if (justSent || operation?.commands.some((command) => command.name === 'skip' && isOpen(command))) {
      return 'Just pressed';
    }
    return elapsed - this.stepChangedAt < PAUSE_MS ? 'Step just began' : null;
  }
}
