import assert from 'node:assert/strict';
import { test } from 'node:test';
import { statusOf } from '../../../main/resources/web/commands/notices';
import { SkipGuard } from '../../../main/resources/web/commands/skip-guard';
import { command, TestUnit } from '../live/fixtures';

test('a second tap cannot skip the next step, however fast the first was carried out', () => {
  const unit = new TestUnit().enter('priming', 0);
  const guard = new SkipGuard();
  assert.equal(guard.obstacle(unit, undefined, 0), null);
  const attempt = { name: 'skip', wait: false, time: 0, before: statusOf(unit), answer: { at: 50 } };

  assert.ok(guard.obstacle(unit, attempt, 100));
  assert.ok(guard.obstacle(unit.enter('init', 0).list(command('skip', 'done', 0)), attempt, 600));
  assert.equal(guard.obstacle(unit, attempt, 2600), null);
});

test('a tap that was meant for a step that has just ended by itself is not taken', () => {
  const unit = new TestUnit().enter('priming', 0);
  const guard = new SkipGuard();
  guard.obstacle(unit, undefined, 0);

  assert.equal(guard.obstacle(unit.enter('init', 180), undefined, 180_000), 'Step just began');
  assert.equal(guard.obstacle(unit.enter('production', 240), undefined, 250_000), 'Nothing to skip');
});
