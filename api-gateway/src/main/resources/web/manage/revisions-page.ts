import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { manage } from '../api/manage';
import type { RevisionSummary } from '../api/models';
import { formatDateTime } from '../text/time';
import { Query } from '../ui/query';
import { empty } from '../ui/states';
import { View } from '../ui/view';
import { ReviewedChange } from './reviewed-change';

@customElement('pm-manage-revisions')
export class ManageRevisions extends View {
  @state() private restoring = 0;
  private readonly list = new Query(this, { args: () => null, load: manage.revisions });
  private readonly change = new ReviewedChange(this, () => this.list.reload());

  protected override render() {
    return this.list.render(({ revisions }) =>
      revisions.length === 0
        ? empty('journal', 'No revisions yet', 'The first comes with the first unit.')
        : html`<ol class="stack">
            ${revisions.map((revision, index) => this.card(revision, index === 0))}
          </ol>`,
    );
  }

  private card({ revision, time, user, source, summary, changes }: RevisionSummary, latest: boolean) {
    const restore = () => {
      this.restoring = revision;
      return this.change.review((terms) => manage.restore(revision, terms));
    };
    return html`<li class="card stack revision">
      <header>
        <div>
          <h2>${revision}. ${summary}</h2>
          <p class="muted">${formatDateTime(time)}, ${source === 'file' ? 'from the fleet file' : `by ${user}`}</p>
        </div>
        ${
          latest
            ? html`<span class="chip solid">In force</span>`
            : html`<button
                aria-label="Go back to revision ${revision}"
                ?disabled=${this.change.pending}
                @click=${restore}
              >
                Go back to this
              </button>`
        }
      </header>
      <ul class="changes">
        ${changes.map((change) => html`<li>${change}</li>`)}
      </ul>
      ${revision === this.restoring ? this.change.render() : nothing}
    </li>`;
  }
}
