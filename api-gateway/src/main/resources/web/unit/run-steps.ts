import { html, nothing } from 'lit';
import type { Run, RunStep } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { lastRunSummary } from '../runs/ending';
import { nextInWords } from '../schedules/schedule-text';
import { unitLink } from '../state/route';
import { causeInWords } from '../text/causes';
import { formatCountdown, formatDuration, formatMoment, secondsSince } from '../text/time';
import { icon } from '../ui/icons';

/** The one step of the built-in start that is long enough to need explaining. */
const VALVES_STEP = 'position_valves';

/** The steps of a run side by side, with the progress and time left of the one under way. */
export function runSteps(unit: LiveUnit) {
  const { steps } = unit.profile;
  const next = unit.operation?.next_scheduled;
  const reached = unit.step ? steps.indexOf(unit.step) : -1;
  return html`<section class="card run ${unit.isStateKnown ? '' : 'out-of-touch'}" aria-label="Run">
    <header>
      <h2>Run</h2>
      <p class="muted">${summary(unit)}</p>
    </header>
    <ol class="steps">
      ${steps.map((step, index) => (index === reached ? currentStep(unit, step, index) : otherStep(unit, step, index, index < reached)))}
    </ol>
    ${next ? html`<p class="next-scheduled"><a href=${unitLink(unit.id, 'schedules')}>${nextInWords(next)}</a></p>` : nothing}
  </section>`;
}

function currentStep(unit: LiveUnit, step: RunStep, index: number) {
  const { progress } = unit;
  const since = unit.run?.step_started;
  let note = since ? `for ${formatDuration(secondsSince(since))}` : '';
  if (!unit.isStateKnown) {
    note = 'last known';
  } else if (progress) {
    note = `${formatCountdown(progress.secondsLeft)} left`;
  }
  const percent = progress?.percent ?? (step.timer || !unit.isStateKnown ? 0 : 100);
  return html`<li aria-current="step">
    <span class="step-number">${index + 1}</span><strong>${step.label}</strong><span class="step-note">${note}</span>
    <progress
      max="100"
      value=${percent}
      aria-label=${step.label}
      aria-hidden=${step.timer ? nothing : 'true'}
    ></progress>
  </li>`;
}

/** @param behind the run is further on, whether or not it went through this step */
function otherStep(unit: LiveUnit, step: RunStep, index: number, behind: boolean) {
  const past = unit.hasPassed(step);
  const length = step.seconds === null ? 'until stopped' : formatDuration(step.seconds);
  return html`<li class=${past ? 'past' : ''}>
    <span class="step-number">${past ? icon('check') : index + 1}</span><strong>${step.label}</strong>
    <span class="step-note">${behind ? '' : length}</span>
    <progress max="100" value=${past ? 100 : 0} aria-hidden="true"></progress>
  </li>`;
}

function summary(unit: LiveUnit): string {
  const { run } = unit;
  if (unit.isStarting) {
    return unit.operation?.activity?.step === VALVES_STEP ? 'Starting: the valves are moving into place' : 'Starting';
  }
  if (!run) {
    return unit.isStateKnown && !unit.step ? 'None under way' : '';
  }
  if (run.stop_cause && run.stopped_by === 'system' && (run.ended || run.stop_cause !== 'flush')) {
    const stopped = run.ended ? `The last one ended at ${formatMoment(run.ended)}` : 'Stopped automatically';
    return `${stopped}. ${causeInWords(run.stop_cause)}.`;
  }
  return run.ended ? lastRunSummary(run, run.ended) : `Started at ${formatMoment(run.started)} ${startedBy(run)}`;
}

function startedBy(run: Run): string {
  const schedule = /^schedule:(.+)/.exec(run.start_cause ?? '')?.[1];
  if (schedule) {
    return `by the schedule “${schedule}”`;
  }
  return run.initiated_by === 'external' ? 'from the panel' : `by ${run.user}`;
}
