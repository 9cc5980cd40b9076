import assert from 'node:assert/strict';
import { test } from 'node:test';
import { currentNotices, dismiss, sendCommand } from '../../../main/resources/web/commands/attempts';
import { clock } from '../../../main/resources/web/state/clock';
import { at, command, TestUnit } from '../live/fixtures';

let seconds = 0;
clock.elapsed = () => seconds * 1000;
clock.now = () => Date.parse(at(seconds));

const refusal = (status: number, code: string) => async () => Response.json({ code, detail: 'Not now' }, { status });
const LINK_DOWN = refusal(503, 'link_down');
const NO_ANSWER = () => Promise.reject(new TypeError('Failed to fetch'));

/** At second 100, and the bar is looked at ten minutes later. */
async function press(unit: TestUnit, name: string, answer: () => Promise<Response>): Promise<void> {
  seconds = 100;
  globalThis.fetch = answer;
  await sendCommand(unit, name);
  seconds = 700;
}

const titles = (unit: TestUnit) => currentNotices(unit).map(({ title }) => title);

/** Each call gives the unit as a newly loaded page knows it. */
const priming = (id: string) => new TestUnit(id).enter('priming', 0);

test('a stop that did not get through stays above a later command', async () => {
  const unit = priming('skipped');
  await press(unit, 'stop', LINK_DOWN);
  await press(unit, 'skip', refusal(409, 'busy'));

  seconds = 101;
  assert.deepEqual(titles(unit), ['Stop not sent', 'Skip refused']);
  seconds = 700;
  assert.deepEqual(titles(unit), ['Stop not sent']);
});

test('it outlasts a reload, until it is dismissed', async () => {
  await press(priming('reloaded'), 'stop', LINK_DOWN);

  const unit = priming('reloaded');
  assert.deepEqual(titles(unit), ['Stop not sent']);

  dismiss(unit, currentNotices(unit)[0]!);
  assert.deepEqual([titles(unit), titles(priming('reloaded'))], [[], []]);
});

test('a reload before the answer leaves a stop in doubt, until the stream lists it', () => {
  void press(priming('impatient'), 'stop', () => new Promise(() => {}));

  const unit = priming('impatient');
  assert.deepEqual(titles(unit), ['Stop: outcome unknown']);
  assert.deepEqual(titles(unit.list(command('stop', 'running', 100))), ['Stop under way']);
});

test('it is kept for a run that the page had not heard of, and not for a later one', async () => {
  const unit = new TestUnit('unheard');
  unit.forget();
  await press(unit, 'stop', NO_ANSWER);

  unit.operation = new TestUnit().list(command('stop', 'done', -500)).operation;
  assert.deepEqual(titles(unit.enter('production', 50)), ['Stop: outcome unknown']);
  assert.deepEqual(titles(unit.endRun(600).enter('priming', 650)), []);
});

test('a stop that was lost during a start is kept for the run that follows', async () => {
  const unit = new TestUnit('starting').list(command('start', 'running', 95));
  await press(unit, 'stop', NO_ANSWER);
  assert.deepEqual(titles(unit), ['Stop: outcome unknown', 'Start under way']);

  assert.deepEqual(titles(unit.list(command('start', 'done', 95)).enter('priming', 115)), ['Stop: outcome unknown']);
});
