import { nothing, svg } from 'lit';
import type { LiveUnit } from '../live/live-unit';
import { unitLink } from '../state/route';
import { tagQuantity } from '../text/measures';
import { qualityClass } from '../ui/reading';
import type { Place } from './layouts';
import { placed, tank } from './symbols';

const LEVEL = 'tank_level';

/** The tank, with its level if the unit has one. Water is drawn only for a good level, and only a percentage can be. */
export function tankWithLevel(unit: LiveUnit, place: Place) {
  const tag = unit.profile.tags.find(({ name, scanned }) => name === LEVEL && scanned);
  if (!tag) {
    return placed(place, tank(), 'Tank');
  }
  const reading = unit.read(LEVEL);
  const value = unit.value(LEVEL);
  const inPercent = tag.unit === '%';
  const shown = tagQuantity(tag, value, inPercent ? 0 : undefined);
  const missing = reading.quality === 'stale' ? 'Level stale' : 'No level';
  const water = inPercent && typeof value === 'number' ? value / 100 : 0;
  const symbol = svg`${tank(water)}${value === undefined ? svg`<text class="digits" y="18" text-anchor="middle">?</text>` : nothing}`;
  return svg`<a class="tank ${qualityClass(reading)}" href=${unitLink(unit.id, 'trends', { tags: LEVEL })} data-tag=${LEVEL}>
    ${placed(place, symbol, 'Tank', value === undefined ? missing : `${shown.text} ${shown.unit}`)}
  </a>`;
}
