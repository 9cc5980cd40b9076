import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isSeenRunning, lastRunSummary, outcomeOf } from '../../../main/resources/web/runs/ending';
import { at, MODES, TestUnit } from '../live/fixtures';

test('a run is said to have ended at a time only if its end was seen', () => {
  const summary = (reason: string, user: string | null) =>
    lastRunSummary({ end_reason: reason, stopped_by: user }, at(0));

  assert.match(summary('stopped by command', 'mate'), /ended at .*: stopped by mate$/);
  assert.match(summary('stopped at the panel', 'panel'), /ended at .*: stopped at the panel$/);
  assert.match(summary('its end was not seen', null), /was last seen at .*: its end was not seen$/);
});

test('a run that the log has open is under way only while it is in sight', () => {
  const producing = () => new TestUnit().enter('production', 0);

  assert.ok(isSeenRunning(producing()));
  assert.ok(!isSeenRunning(producing().scan(null, { link: 'down' })));
  assert.ok(!isSeenRunning(producing().freezeOrchestrator().scan(MODES.home)));
});

test('the log says what made Permeate stop a run, and otherwise who did', () => {
  const outcome = (cause: string | null, user: string, reason = 'stopped by command') =>
    outcomeOf({ end_reason: reason, stopped_by: user, stop_cause: cause });

  assert.equal(outcome('target:litres', 'system'), 'The target volume was made');
  assert.match(outcome('max_run', 'system', 'its end was not seen'), /; its end was not seen$/);
  assert.equal(outcome('command', 'mate'), 'Stopped by mate');
  assert.equal(outcome(null, 'mate'), 'Stopped by mate');
});
