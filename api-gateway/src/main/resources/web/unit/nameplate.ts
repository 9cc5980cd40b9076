import { html, nothing } from 'lit';
import type { UnitSummary } from '../api/models';

const label = (field: string) => field.charAt(0).toUpperCase() + field.slice(1).replaceAll('_', ' ');

/** What a search for a unit may match. A gateway that has not been upgraded yet gives neither field. */
export function identifyingWords({ site, path = [], nameplate = {} }: UnitSummary): string[] {
  return [site, ...path, ...Object.values(nameplate)];
}

export function nameplateCard({ site, path = [], nameplate = {} }: UnitSummary) {
  const facts = Object.entries(nameplate).map(([field, value]) => [label(field), value]);
  if (path.length > 0) {
    facts.push(['Place', (site === 'default' ? path : [site, ...path]).join(' › ')]);
  }
  return facts.length === 0
    ? nothing
    : html`<section class="card" aria-label="Nameplate">
        <h2>Nameplate</h2>
        <dl class="facts">
          ${facts.map(
            ([title, value]) =>
              html`<div>
                <dt>${title}</dt>
                <dd>${value}</dd>
              </div>`,
          )}
        </dl>
      </section>`;
}
