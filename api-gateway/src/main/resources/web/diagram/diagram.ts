import { html, nothing, svg } from 'lit';
import type { Profile } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { changed } from '../state/changes';
import { gauge, secondPassReadings } from './gauges';
import { TALL, WIDE, type Layout } from './layouts';
import { equipmentOf, flows, OUTPUTS, type Equipment, type PipeName, type Switch } from './process';
import { filter, key, membrane, placed, pump, sea, source, threeWayValve, valve } from './symbols';
import { tankWithLevel } from './tank';

const narrow = matchMedia('(max-width: 859px)');
narrow.addEventListener('change', changed);

/** Whether the profile has the pumps and valves that the diagram shows. */
export function hasDiagram({ watermaker, tags }: Profile): boolean {
  return watermaker && Object.values(OUTPUTS).every((output) => tags.some((tag) => tag.name === output));
}

/** @param parameters the unit's own; undefined until they have loaded */
export function processDiagram(unit: LiveUnit, parameters: Profile['parameters'] | undefined) {
  const layout = narrow.matches ? TALL : WIDE;
  const equipment = equipmentOf(unit, parameters && parameters.diverted_when !== false);
  return html`<section
    class="card diagram ${layout.name} ${unit.isOutOfTouch ? 'out-of-touch' : ''}"
    aria-label="Process diagram"
  >
    <svg viewBox="0 0 ${layout.size[0]} ${layout.size[1]}">
      ${layout.gauges.map(({ tap }) => svg`<path class="tap" d=${tap} />`)} ${pipes(layout, flows(unit, equipment))}
      ${plant(layout, equipment)} ${tankWithLevel(unit, layout.places.tank)}
      ${layout.gauges.map(({ tag, at }) => gauge(unit, tag, at, layout.gaugeWidth, parameters ?? {}))}
      ${secondPassReadings(unit, layout.secondPass, layout.gaugeWidth)} ${key(layout.key)}
    </svg>
  </section>`;
}

/** Pipes that carry water are drawn last, so that they lie on top where they join. */
function pipes(layout: Layout, flowing: Record<PipeName, boolean>) {
  const names = Object.keys(layout.pipes) as PipeName[];
  return svg`
    ${names.map((name) => svg`<path class="pipe" d=${layout.pipes[name].path} />`)}
    ${names
      .filter((name) => flowing[name])
      .map((name) => {
        const { path, arrow } = layout.pipes[name];
        return svg`<path class="pipe flowing" d=${path} data-pipe=${name} />
        ${arrow ? svg`<path class="arrow" d="M-6-8 8 0-6 8Z" transform="translate(${arrow[0]} ${arrow[1]}) rotate(${arrow[2]})" />` : nothing}`;
      })}`;
}

function plant({ places, membraneLengths }: Layout, equipment: Equipment) {
  const word = (state: Switch, on: string, off: string) => (state === undefined ? 'Unknown' : state ? on : off);
  const pumpAt = (name: 'feedPump' | 'pressurePump', label: string) =>
    placed(places[name], pump(equipment[name]), label, word(equipment[name], 'Running', 'Stopped'));
  const valveAt = (name: 'feedValve' | 'flushValve', label: string) =>
    placed(places[name], valve(equipment[name]), label, word(equipment[name], 'Open', 'Closed'));
  const branchAt = (name: 'passValve' | 'divertValve', label: string, branch: string, straight: string) =>
    placed(
      places[name],
      threeWayValve(equipment[name], places[name].turn === 270),
      label,
      word(equipment[name], branch, straight),
    );
  return [
    placed(places.source, source(), 'Shore feed'),
    valveAt('feedValve', 'Feed valve'),
    pumpAt('feedPump', 'Feed pump'),
    placed(places.filter, filter(), 'Pre-filter'),
    pumpAt('pressurePump', 'HP pump'),
    placed(places.membrane, membrane(membraneLengths[0], 44), 'Membrane'),
    branchAt('passValve', 'Pass valve', 'Double', 'Single'),
    placed(places.secondMembrane, membrane(membraneLengths[1], 28), 'Second pass'),
    branchAt('divertValve', 'Divert valve', 'Diverting', 'To tank'),
    valveAt('flushValve', 'Flush valve'),
    placed(places.overboard, sea(), 'Overboard'),
  ];
}
