import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { preferences } from '../../../main/resources/web/state/preferences';
import { remember } from '../../../main/resources/web/state/storage';
import { nextTarget, setNextTarget } from '../../../main/resources/web/targets/next-target';
import { describeTarget, entryOf, readTarget } from '../../../main/resources/web/targets/until';

const EMPTY = { volume: '', minutes: '', level: '' };
const plain = (text: string) => text.replaceAll('\u00a0', ' ');

beforeEach(() => {
  preferences.measures = 'us';
});

test('a volume is sent in the measure that it was typed in, and empty fields are no target', () => {
  assert.deepEqual(readTarget({ ...EMPTY, volume: '20' }, null, '%'), { until: { gallons: 20 } });
  preferences.measures = 'metric';
  assert.deepEqual(readTarget({ volume: '2,5', minutes: '1.5', level: '95' }, null, '%'), {
    until: { litres: 2.5, duration: '90s', tank_level: 95 },
  });
  assert.deepEqual(readTarget(EMPTY, { litres: 5 }, '%'), { until: null });
});

test('what is not plainly a number above 0 is refused', () => {
  for (const volume of ['0', '-5', 'ten', '1,000', '1e3', '.', '0x10']) {
    assert.ok('problem' in readTarget({ ...EMPTY, volume }, null, '%'), volume);
  }
});

test('a field that is left alone keeps its part exactly', () => {
  const before = { litres: 200, gallons: 80, duration: '100s' };
  const entry = { ...entryOf(before, '%'), level: '90' };

  assert.deepEqual(readTarget(entry, before, '%'), { until: { ...before, tank_level: 90 } });
});

test("a target reads in the user's measure, and so does a tank that counts in gallons", () => {
  assert.equal(plain(describeTarget({ litres: 200, duration: '90m' }, '%')), '52.8 gal or 1 h 30 min of production');
  assert.equal(plain(describeTarget({ tank_level: 95 }, '%')), 'tank at 95 %');
  preferences.measures = 'metric';
  assert.equal(plain(describeTarget({ gallons: 10, tank_level: 100 }, 'gallons')), '37.9 L or tank at 378.54 L');
  assert.deepEqual(readTarget({ ...EMPTY, level: '3.785411784' }, null, 'gallons'), { until: { tank_level: 1 } });
});

test('each unit remembers its own target, and a damaged one counts as none', () => {
  setNextTarget('aurora', { litres: 200 });
  remember('target.boreas', localStorage.getItem('permeate.target.aurora'));
  remember('target.cut', '{"litres":');
  remember('target.odd', '{"litres":"many"}');

  assert.deepEqual(['boreas', 'cut', 'odd', 'new'].map(nextTarget), [{ litres: 200 }, null, null, null]);
});
