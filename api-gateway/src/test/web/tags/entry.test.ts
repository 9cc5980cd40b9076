import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import type { Value } from '../../../main/resources/web/api/json';
import { preferences } from '../../../main/resources/web/state/preferences';
import { entryUnit, limitsOf, optionsOf, readEntry, verdictOf } from '../../../main/resources/web/tags/entry';
import { tagLabel, tagQuantity } from '../../../main/resources/web/text/measures';
import { tag } from '../tag';

const reply = (written: Value, value: Value | null, same: boolean | null) => ({
  written,
  value,
  as_written: same,
  status: '',
  note: null,
});

beforeEach(() => {
  preferences.measures = 'us';
});

test('only a value that reads back as written is a success', () => {
  assert.deepEqual(verdictOf(tag(), reply(33, 75, false)), {
    success: false,
    text: 'The PLC did not keep the value. 33 was sent, but it reads back as 75.',
  });
  assert.equal(verdictOf(tag(), reply(33, null, null)).success, false);
  assert.equal(verdictOf(tag(), reply(33, 33, true)).text, 'Written. It reads back as 33.');
  assert.ok(verdictOf(tag({ type: 'float32' }), reply(0.123456789, 0.12345679, true)).success);
});

test('a value that the PLC takes back later is no longer called written', () => {
  assert.ok(verdictOf(tag(), reply(33, 33, true), 33).success);
  assert.deepEqual(verdictOf(tag(), reply(33, 33, true), 75), {
    success: false,
    text: '33 was written, but it now reads 75.',
  });
});

test('a 64-bit value is typed, limited and shown with every digit', () => {
  const counter = tag({ type: 'uint64', max: 9007199254740993n, states: { '9007199254740992': 'Full' } });
  assert.deepEqual(readEntry(counter, '9007199254740993'), { value: 9007199254740993n, nearest: false });
  assert.deepEqual(readEntry(counter, '9007199254740994'), { problem: 'The value must be up to 9007199254740993.' });
  assert.ok('problem' in readEntry(counter, '9.007199254740993e15'));
  const shown = tagQuantity(counter, 9007199254740993n).text;
  assert.equal(shown.replaceAll('\u00a0', ' '), '9 007 199 254 740 993');
  assert.deepEqual(readEntry(counter, shown), { value: 9007199254740993n, nearest: false });
});

test('a decimal comma is taken, and text that is no clear number is not', () => {
  assert.deepEqual(readEntry(tag(), ' -65,5 '), { value: -65.5, nearest: false });
  for (const text of ['1,020', '', '0x10', '1 2', '1.2.3', '1e999', '5 bar']) {
    assert.ok('problem' in readEntry(tag(), text), text);
  }
});

test('a metric user types, and is told of, metric figures', () => {
  preferences.measures = 'metric';
  const pressure = tag({ unit: 'PSI', min: 10, max: 1000 });
  assert.equal(`${entryUnit(pressure)}, ${limitsOf(pressure)}`, 'bar, from 0.69 up to 68.94');
  assert.deepEqual(readEntry(pressure, '68.95'), { problem: 'The value must be from 0.69 up to 68.94 bar.' });
  assert.ok('value' in readEntry(pressure, '68.94'));
  assert.deepEqual(readEntry(tag({ unit: '°F', max: 113 }), '45'), { value: 113, nearest: true });
  assert.match(
    verdictOf(pressure, reply(950, 951, false)).text,
    /65.5 bar \(950 PSI\) was sent.* 65.6 bar \(951 PSI\)/,
  );
});

test('a timer is typed in seconds, as it is shown', () => {
  assert.deepEqual(readEntry(tag({ unit: '0.1 s' }), '18.1'), { value: 181, nearest: true });
});

test('a label names the unit that stands beside it', () => {
  const total = tag({ label: 'DTS Total Gallons', unit: 'gallons' });
  assert.equal(tagLabel(total), 'DTS Total Gallons');
  preferences.measures = 'metric';
  assert.equal(tagLabel(total), 'DTS Total Litres');
  assert.equal(tagLabel({ ...total, unit: '' }), 'DTS Total Gallons');
});

test('the states that may be written are offered by name', () => {
  const states = { 0: 'Closed', 1: 'Open', 9: 'Fault' };
  const named = (fields: object) => optionsOf(tag(fields)).map(({ label, value }) => [label, value]);
  assert.deepEqual(named({ states, max: 1 }), [
    ['Closed', 0],
    ['Open', 1],
  ]);
  assert.deepEqual(named({ states, type: 'bool' }), [
    ['Open', true],
    ['Closed', false],
  ]);
  assert.deepEqual(named({}), []);
});
