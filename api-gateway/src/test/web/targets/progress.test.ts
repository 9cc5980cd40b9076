import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Target } from '../../../main/resources/web/api/models';
import { accepted } from '../../../main/resources/web/commands/outcome';
import { clock } from '../../../main/resources/web/state/clock';
import { outlook } from '../../../main/resources/web/targets/progress';
import { causeInWords } from '../../../main/resources/web/text/causes';
import { at, command, TestUnit } from '../live/fixtures';

const TARGET = { until: { gallons: 20 }, live: true, progress: 50, expected_finish: at(600) } as Target;
const producing = () => new TestUnit().enter('production', 0);

test('a finish is expected only while everything behind it is live', () => {
  clock.setServerTime(at(0));
  assert.match(outlook(producing(), TARGET), /^Expected to stop at 13:10:00, in about 10\smin\.$/);

  const cutOff = producing();
  cutOff.link.lost = true;
  for (const unit of [producing().scan(null, { link: 'down' }), producing().freezeOrchestrator(), cutOff]) {
    assert.match(outlook(unit, TARGET), /^These are the last known figures/);
  }
  assert.match(outlook(producing(), { ...TARGET, live: false }), /^These are the last known figures/);
});

test('a stop that is owed says why, and is not called under way with the link down', () => {
  const owed = { ...TARGET, stop_cause: 'unreadable:tank_level' };

  assert.equal(outlook(producing(), owed), "The tank's level could not be read. Stopping.");
  assert.match(outlook(producing().scan(null, { link: 'down' }), owed), /The stop is owed/);
});

test('an automatic command says what caused it, and why it failed', () => {
  const stop = { ...command('stop', 'failed', 0), cause: 'target:litres', reason: 'The pump still runs' };
  const { title, detail } = accepted(producing(), stop);

  assert.equal(title, 'Automatic stop failed');
  assert.equal(detail, 'The target volume was made. The pump still runs.');
});

test('a cause keeps its name, and one from a later release is still readable', () => {
  assert.deepEqual(['alarm:tds_high', 'schedule:early_Run', 'low_battery'].map(causeInWords), [
    'Protective alarm: TDS high',
    'The schedule “early_Run”',
    'Low battery',
  ]);
});
