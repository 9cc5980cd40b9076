import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Profile, RunStep, Tag } from '../../../main/resources/web/api/models';
import { completeProfile } from '../../../main/resources/web/api/profile';
import { noticesOf } from '../../../main/resources/web/commands/notices';
import { membraneLines } from '../../../main/resources/web/runs/membrane-lines';
import { NO_VALUE, tagQuantity } from '../../../main/resources/web/text/measures';
import { at, command, MODES, PROFILE, TestUnit } from '../live/fixtures';
import { tag } from '../tag';

const DRYING = 9;
const STEP_MODES = [MODES.priming, MODES.init, MODES.production, MODES.flush];

function withSteps(change: (step: RunStep) => Partial<RunStep>, ...more: RunStep[]): TestUnit {
  const unit = new TestUnit();
  unit.profile = completeProfile({
    ...PROFILE,
    tags: [tag({ name: 'priming_timer', unit: '0.1 s' })],
    steps: [...PROFILE.steps.map((step) => ({ ...step, ...change(step) })), ...more],
  });
  return unit;
}

const withLongFlush = () =>
  withSteps(() => ({}), { ...(PROFILE.steps.at(-1) as RunStep), name: 'dry', label: 'Drying', mode: DRYING });

test('the flush is the steps that the profile names, be they several or none', () => {
  const flushing = (unit: TestUnit) => [...STEP_MODES, DRYING].filter((mode) => unit.scan(mode).isFlushing);

  assert.deepEqual(flushing(withLongFlush()), [MODES.flush, DRYING]);
  assert.deepEqual(flushing(withSteps(() => ({ flush: false }))), []);
});

test('a failed stop of the flush stays on show when the flush moves on to its next step', () => {
  const unit = withLongFlush()
    .enter('flush', 0)
    .list(command('stop', 'failed', 10));
  unit.enter('flush', 30).scan(DRYING);

  assert.equal(noticesOf(unit, undefined, { now: Date.parse(at(40)), elapsed: 0 }).length, 1);
});

test("a timer counts in its step's unit, in the step's progress and as a tag", () => {
  const unit = withSteps(() => ({ timer_unit_ms: 2000 }));
  const priming = (counts: number) =>
    unit.scan(MODES.priming, { values: { system_mode: MODES.priming, priming_timer: counts } });
  const timer = unit.profile.tags[0] as Tag;

  assert.deepEqual(priming(45).progress, { percent: 50, secondsLeft: 90 });
  assert.equal(priming(91).progress, null);
  assert.deepEqual(tagQuantity(timer, 45), { text: '90', unit: 's' });
  assert.equal(tagQuantity(timer, 65535).text, NO_VALUE);
});

test("the chart advises cleaning at the profile's threshold", () => {
  const run = { id: 'r', started: at(0), flow_per_psi: 1, change_percent: -4, tds: null };
  const [, threshold] = membraneLines([run], 25);

  assert.deepEqual(threshold.samples, [[Date.parse(at(0)), -25]]);
});

test('a profile from a gateway that has not been upgraded gets what that gateway assumes', () => {
  const added = ['flush', 'timer_unit_ms', 'clean_at_percent'];
  const old: Profile = JSON.parse(JSON.stringify(PROFILE, (key, value) => (added.includes(key) ? undefined : value)));

  assert.deepEqual(completeProfile(old), PROFILE);
});
