import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Until } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { preferences } from '../state/preferences';
import { measureOf } from '../text/measures';
import { entryOf, readTarget, type TargetEntry } from './until';

/** The inputs for a target, as a part of a form. */
export function targetFields(unit: LiveUnit, until: Until | null) {
  const entry = entryOf(until, unit.levelUnit);
  const levelUnit = measureOf(unit.levelUnit).unit;
  const field = (name: keyof TargetEntry, label: string) =>
    html`<label class="field">
      ${label}
      <input name=${name} inputmode="decimal" maxlength="12" autocomplete="off" value=${entry[name]} />
    </label>`;
  // Keyed, so that a figure typed in one unit of measure is never sent in another.
  return keyed(
    preferences.measures,
    html`<div class="target-fields">
        ${field('volume', preferences.measures === 'metric' ? 'Litres' : 'Gallons')} ${field('minutes', 'Minutes')}
        ${unit.profile.targets.includes('tank_level') ? field('level', `Tank level${levelUnit && `, ${levelUnit}`}`) : nothing}
      </div>
      <small class="muted"
        >Fill in one or more. The first to be reached stops the run. Only minutes of production count.</small
      >`,
  );
}

/** @param field gives the text of one of the form's fields */
export function readTargetFields(unit: LiveUnit, before: Until | null, field: (name: string) => string) {
  const entry = { volume: field('volume'), minutes: field('minutes'), level: field('level') };
  return readTarget(entry, before, unit.levelUnit);
}
