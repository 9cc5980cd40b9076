import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Value } from '../../../main/resources/web/api/json';
import type { Tag } from '../../../main/resources/web/api/models';
import { byChart, drawingOf } from '../../../main/resources/web/trends/lines';
import { penOf } from '../../../main/resources/web/trends/pens';
import { askedTag, type Recorded } from '../../../main/resources/web/trends/samples';
import { tag } from '../tag';

const MINUTE = 60_000;
const MODE = tag({ states: { 5: 'Prime', 7: 'Running', 65535: 'Standby' } });
const TIMER = tag({ unit: '0.1 s' });

function draw(of: Tag, records: Recorded[], bucketMs: number | null) {
  const { lines, levels } = drawingOf([of], { byTag: new Map([[of.name, records]]), bucketMs }, 6000);
  const { samples = [], outages = [] } = lines[0] ?? {};
  return { samples, outages, levels, shape: samples.map(([, height]) => (height === null ? ' ' : '-')).join('') };
}

const scans = (...values: (Value | null)[]) => values.map((value, second) => ({ time: second * 1000, value }));

/** A minute each, with so many seconds missing. */
const buckets = (...missing: number[]) =>
  missing.map((seconds, n) => ({ time: n * MINUTE, value: seconds === 60 ? null : 1, missingMs: seconds * 1000 }));

test('neither states nor a sentinel are averaged', () => {
  assert.deepEqual(askedTag(TIMER, 'avg'), { name: 'level', aggregate: 'avg', ignore: 65535 });
  assert.deepEqual(askedTag(tag(), 'avg'), { name: 'level', aggregate: 'avg', ignore: undefined });
  assert.equal(askedTag(MODE, 'avg').aggregate, 'first');
  assert.equal(askedTag(tag({ type: 'bool' }), 'avg').aggregate, 'max');
  assert.equal(askedTag(MODE, 'min').aggregate, 'min');
});

test('states are evenly spaced, named, and have a chart of their own', () => {
  const { samples, levels } = draw(MODE, scans(65535, 5, 7), null);
  assert.deepEqual(samples, [
    [0, 2, 'Standby'],
    [1000, 0, 'Prime'],
    [2000, 1, 'Running'],
  ]);
  assert.deepEqual(levels, ['5', '7', '65535']);
  assert.equal(byChart([tag({ name: 'a', unit: '%' }), { ...MODE, unit: '%' }]).length, 2);
});

test('an outage makes one gap, wherever it falls among the buckets', () => {
  const shape = (...missing: number[]) => draw(tag(), buckets(...missing), MINUTE).shape;
  assert.equal(shape(0, 0, 0, 0), '----');
  assert.equal(shape(0, 35, 35, 0), '-- --');
  assert.equal(shape(0, 10, 0, 0), '-- --');
  assert.equal(shape(0, 5, 60, 5, 0), '-- --');
  assert.equal(shape(10, 0, 0), '- --');
  assert.equal(shape(0, 0, 10), '-- -');
  assert.equal(shape(0, 9, 9, 9, 0), '-- - --');
  assert.equal(shape(60, 10, 0, 0), ' ---');
  assert.deepEqual(draw(tag(), buckets(0, 35, 35, 0), MINUTE).outages, [{ from: MINUTE, to: 2 * MINUTE }]);
});

test('buckets that history has widened to whole minutes have no gaps between them', () => {
  assert.equal(draw(tag(), buckets(0, 0, 0), 6000).shape, '---');
});

test('a bad scan and a silence are outages, and a timer that is not running is none', () => {
  const { shape, outages } = draw(tag(), [...scans(1, null, 1), { time: 9000, value: 1 }], null);
  assert.deepEqual([shape, outages.length], ['- - -', 2]);
  const idle = [
    draw(TIMER, scans(10, 65535, 10), null),
    draw(
      TIMER,
      buckets(0, 0, 0).map((bucket, n) => (n === 1 ? { ...bucket, value: null } : bucket)),
      MINUTE,
    ),
  ];
  idle.forEach((line) => assert.deepEqual([line.shape, line.outages], ['- -', []]));
});

test('the legend has every digit of a 64-bit value', () => {
  assert.match(draw(tag(), scans(9007199254740993n), null).samples[0]?.[2] ?? '', /993$/);
});

test('eight lines have eight pens', () => {
  const pens = Array.from({ length: 8 }, (_, pen) => penOf(pen));
  assert.equal(new Set(pens.map(({ number }) => number)).size, 8);
  assert.equal(new Set(pens.map(({ dash }) => dash.join())).size, 8);
});
