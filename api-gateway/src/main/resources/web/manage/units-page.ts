import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import './unit-form';
import { manage, type Keys } from '../api/manage';
import type { FleetSettings } from '../api/models';
import { searchText, setQuery } from '../state/route';
import { matcher } from '../text/words';
import { chosenFile, searchBox } from '../ui/controls';
import { icon } from '../ui/icons';
import { Pages } from '../ui/paging';
import { Query } from '../ui/query';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';
import { plcAddress } from './protocols';
import { ReviewedChange } from './reviewed-change';

const PAGE_SIZE = 25;

@customElement('pm-manage-units')
export class ManageUnits extends View {
  /** The unit whose form is open; empty for a new one. */
  @state() private editing: Keys | null = null;
  private readonly fleet = new Query(this, { args: () => null, load: manage.fleet });
  private readonly pages = new Pages(this, PAGE_SIZE);
  private readonly importing = new ReviewedChange(this, () => this.fleet.reload());

  private readonly columns: Column<Keys>[] = [
    {
      title: 'Unit',
      kind: 'wide',
      cell: ({ id, name }) => html`<strong>${name ?? id}</strong> <span class="muted">${id}</span>`,
    },
    { title: 'PLC', kind: 'wide', cell: plcAddress },
    { title: 'Profile', cell: ({ profile }) => profile ?? 'dts-watermaker' },
    { title: '', cell: ({ id }) => html`<button aria-label="Edit ${id}" @click=${() => this.edit(id)}>Edit</button>` },
  ];

  protected override render() {
    return this.fleet.render((fleet) =>
      this.editing
        ? this.form(fleet, this.editing)
        : html`<div class="stack">${this.list(fleet)} ${this.importCard()}</div>`,
    );
  }

  private form(fleet: FleetSettings, unit: Keys) {
    const close = async () => {
      await this.fleet.reload();
      this.editing = null;
    };
    return html`<section class="card">
      <h2>${unit.id === undefined ? 'Add a unit' : `Unit ${unit.id}`}</h2>
      ${keyed(unit, html`<pm-unit-form .fleet=${fleet} .unit=${unit} @done=${close}></pm-unit-form>`)}
    </section>`;
  }

  private list({ units }: FleetSettings) {
    const matches = matcher(searchText());
    const found = units.filter((unit) => matches(`${unit.id}`, `${unit.name ?? ''}`, plcAddress(unit)));
    return html`<section class="card flush">
      <header>
        <button class="primary" @click=${() => (this.editing = {})}>${icon('plus')} Add a unit</button>
        ${searchBox('Search units', searchText(), (search) => setQuery({ search, page: null }))}
      </header>
      ${found.length > 0 ? this.pages.render(found, (page) => table('Units', this.columns, page)) : nothing}
    </section>`;
  }

  private importCard() {
    const choose = (event: Event) => {
      const sheet = chosenFile(event);
      return sheet && this.importing.review((terms) => manage.importUnits(sheet, terms));
    };
    return html`<section class="card stack">
      <h2>Import a spreadsheet</h2>
      <p class="muted">
        Save it as CSV, with a row for each unit and columns such as <code>id</code>, <code>name</code>,
        <code>host</code> and <code>parameters.tds_high</code>. Units are added or updated, and none is removed.
      </p>
      <label class="field">CSV file <input type="file" accept=".csv,.tsv,.txt,text/csv" @change=${choose} /></label>
      ${this.importing.render()}
    </section>`;
  }

  /** The form replaces the whole unit, so it begins from the latest revision. */
  private async edit(id: unknown): Promise<void> {
    await this.fleet.reload();
    this.editing = this.fleet.result?.units.find((unit) => unit.id === id) ?? null;
  }
}
