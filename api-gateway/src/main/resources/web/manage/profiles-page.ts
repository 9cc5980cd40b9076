import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { manage, type Keys } from '../api/manage';
import type { FleetSettings } from '../api/models';
import { segments, submitted, type Choice } from '../ui/controls';
import { Query } from '../ui/query';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';
import { ReviewedChange } from './reviewed-change';

const KINDS: Choice<string>[] = [
  { value: '', label: 'Profile file' },
  { value: 'click', label: 'CLICK export' },
  { value: 'kepware', label: 'Kepware export' },
  { value: 'l5x', label: 'Logix export' },
];

@customElement('pm-manage-profiles')
export class ManageProfiles extends View {
  @state() private vendor = '';
  private readonly fleet = new Query(this, { args: () => null, load: manage.fleet });
  private readonly change = new ReviewedChange(this, () => this.fleet.reload());

  protected override render() {
    return this.fleet.render(
      (fleet) =>
        html`<div class="stack">
          <section class="card flush">
            <h2>Profiles</h2>
            ${
              fleet.profiles.length > 0
                ? table('Profiles', this.columns(fleet), fleet.profiles)
                : html`<p class="none muted">There is only the built-in one, dts-watermaker.</p>`
            }
          </section>
          <section class="card stack">${this.form()} ${this.change.render()}</section>
        </div>`,
    );
  }

  private columns({ units }: FleetSettings): Column<Keys>[] {
    const remove = (id: unknown) => this.change.review((terms) => manage.removeProfile(String(id), terms));
    return [
      { title: 'Profile', kind: 'wide', cell: ({ id }) => html`<strong>${id}</strong>` },
      { title: 'Extends', cell: (profile) => profile.extends ?? '—' },
      {
        title: 'Units',
        kind: 'number',
        cell: ({ id }) => units.filter(({ profile }) => profile === String(id)).length,
      },
      {
        title: '',
        cell: ({ id }) => html`<button aria-label="Remove ${id}" @click=${() => remove(id)}>Remove</button>`,
      },
    ];
  }

  private form() {
    const choose = (vendor: string) => {
      this.vendor = vendor;
      this.change.cancel();
    };
    return html`<h2>Upload a profile</h2>
      ${segments('Kind of file', KINDS, this.vendor, choose)}
      <form class="manage-form" @submit=${this.upload} @input=${this.change.cancel}>
        <label class="field">File <input name="file" type="file" required /></label>
        ${
          this.vendor
            ? html`<label class="field">Id of the profile <input name="id" required pattern="[\\w\\-]{1,64}" /></label>`
            : nothing
        }
        ${
          this.vendor === 'kepware'
            ? html`<label class="field">
                Word order
                <select name="order">
                  ${['CDAB', 'ABCD', 'BADC', 'DCBA'].map((order) => html`<option>${order}</option>`)}
                </select>
              </label>`
            : nothing
        }
        <p class="muted">
          A profile with the same id is replaced. Tags from an export can only be read until you allow writing under
          <a href="#/manage/file">Fleet file</a>.
        </p>
        <div class="button-row"><button class="primary" ?disabled=${this.change.pending}>Upload</button></div>
      </form>`;
  }

  private readonly upload = async (event: SubmitEvent): Promise<void> => {
    const field = submitted(event);
    const file = this.querySelector<HTMLInputElement>('[type=file]')?.files?.[0];
    const how = { vendor: this.vendor, id: field('id'), order: field('order') };
    if (file) {
      await this.change.review((terms) => manage.saveProfile(file, how, terms));
    }
  };
}
