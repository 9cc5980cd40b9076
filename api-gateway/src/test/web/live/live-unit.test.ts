import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stateLabel } from '../../../main/resources/web/unit/unit-state';
import { command, MODES, PROFILE, TestUnit } from './fixtures';

const passed = (unit: TestUnit) => PROFILE.steps.filter((step) => unit.hasPassed(step)).map(({ name }) => name);

test('the state follows the scan, though the orchestrator has not noticed the panel', () => {
  const stopped = new TestUnit().enter('production', 0).scan(MODES.home);
  const started = new TestUnit().scan(MODES.priming);

  assert.deepEqual([stopped, started].map(stateLabel), ['Standby', 'Priming']);
  assert.deepEqual([stopped.run, started.run], [null, null]);
});

test('a run behind another screen is known only while the orchestrator follows it', () => {
  const unit = new TestUnit().enter('production', 0).scan(MODES.alarmList);
  assert.equal(stateLabel(unit), 'Producing');

  assert.equal(stateLabel(unit.freezeOrchestrator()), 'State not known');
  assert.equal(stateLabel(new TestUnit().scan(MODES.alarmList)), 'Alarm List');
});

test('a mode that cannot be read leaves the state unknown', () => {
  assert.equal(stateLabel(new TestUnit().enter('production', 0).scan(null)), 'State not known');
});

test('an input that has gone stale reads as stale, while the unit stays live', () => {
  const unit = new TestUnit().scan(MODES.home, { bad: { tank_level: 'UncertainLastUsableValue' } });

  assert.deepEqual([unit.isLive, unit.read('tank_level').quality, unit.value('tank_level')], [true, 'stale', undefined]);
});

test('a start that nobody carries on is not shown as starting', () => {
  const unit = new TestUnit().list(command('start', 'running', 0));
  assert.equal(stateLabel(unit), 'Starting');
  assert.equal(stateLabel(unit.freezeOrchestrator()), 'Standby');
});

test('only the steps that a run went through count as passed', () => {
  assert.deepEqual(passed(new TestUnit().enter('priming', 0).enter('flush', 9)), ['priming']);
  assert.deepEqual(passed(new TestUnit().enter('flush', 0)), []);
  assert.deepEqual(passed(new TestUnit().enter('priming', 0).enter('flush', 9).endRun(60).scan(MODES.flush)), []);
});
