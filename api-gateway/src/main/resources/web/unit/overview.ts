import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import '../maintenance/maintenance-notice';
import '../service/service-card';
import '../tags/tag-table';
import { api } from '../api/client';
import { canFlush, flushCard } from '../commands/flush';
import { recentCommands } from '../commands/recent-commands';
import { hasDiagram, processDiagram } from '../diagram/diagram';
import type { LiveUnit } from '../live/live-unit';
import { hasMaintenance } from '../maintenance/due';
import { hasRunToTarget } from '../targets/run-target';
import { figure } from '../ui/controls';
import { Query } from '../ui/query';
import { readingText } from '../ui/reading';
import { View } from '../ui/view';
import { nameplateCard } from './nameplate';
import { runSteps } from './run-steps';

const FIGURES = [
  { name: 'recovery', label: 'Recovery', decimals: 1 },
  { name: 'corrected_flow', label: 'Flow at 25 °C', decimals: 2 },
  { name: 'system_temperature', label: 'System temp.' },
  { name: 'dts_since_last', label: 'Made since reset' },
  { name: 'dts_total', label: 'Made in all' },
  { name: 'runtime_hours', label: 'Running time' },
];

/** A watermaker's run and process diagram; any other unit's tags. */
@customElement('pm-overview')
export class Overview extends View {
  @property({ attribute: false }) unit!: LiveUnit;

  /** For this unit's own alarm limits. */
  private readonly profile = new Query(this, { args: () => this.unit.id, load: api.profile, refreshMs: () => 60_000 });

  protected override render() {
    const { unit } = this;
    return html`<div class="stack">
      ${hasMaintenance(unit.profile) ? html`<pm-maintenance-notice .unit=${unit.id}></pm-maintenance-notice>` : nothing}
      ${unit.profile.steps.length > 0 ? runSteps(unit) : nothing}
      ${hasRunToTarget(unit) ? html`<pm-run-target .unit=${unit}></pm-run-target>` : nothing}
      ${
        hasDiagram(unit.profile)
          ? html`${processDiagram(unit, this.profile.result?.parameters)}
              <div class="columns">${this.figures()}${recentCommands(unit)}</div>`
          : html`<pm-tag-table .unit=${unit}></pm-tag-table>
              ${unit.profile.commands.length > 0 ? recentCommands(unit) : nothing}`
      }
      <div class="columns">
        ${canFlush(unit) ? flushCard(unit) : nothing}<pm-service-card .unit=${unit}></pm-service-card>
      </div>
      ${nameplateCard(unit.summary)}
    </div>`;
  }

  private figures() {
    const { unit } = this;
    return html`<section class="card">
      <h2>Production</h2>
      <dl class="figures">
        ${FIGURES.map(({ name, label, decimals }) => {
          const tag = unit.profile.tags.find((candidate) => candidate.name === name);
          return tag ? figure(label, readingText(tag, unit.read(name), decimals)) : nothing;
        })}
      </dl>
    </section>`;
  }
}
