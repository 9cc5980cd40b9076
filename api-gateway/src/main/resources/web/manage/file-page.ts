import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { asApiError } from '../api/http';
import { manage } from '../api/manage';
import { Action } from '../ui/action';
import { submitted } from '../ui/controls';
import { icon } from '../ui/icons';
import { Query } from '../ui/query';
import { View } from '../ui/view';
import { ReviewedChange } from './reviewed-change';

async function draftOrFleet(): Promise<{ yaml: string; isDraft: boolean }> {
  try {
    return { yaml: await manage.draftFile(), isDraft: true };
  } catch (failure) {
    if (asApiError(failure).code !== 'no_draft') {
      throw failure;
    }
    return { yaml: await manage.fleetFile(), isDraft: false };
  }
}

/** The whole fleet as text, for whatever the forms do not offer. */
@customElement('pm-manage-file')
export class ManageFile extends View {
  private readonly text = new Query(this, { args: () => null, load: draftOrFleet });
  private readonly change = new ReviewedChange(this, () => this.text.reload());
  private readonly discarding = new Action(this);

  protected override render() {
    return this.text.render(
      (text) =>
        html`<form class="card stack" @submit=${this.review}>
          <header>
            <h2>${text.isDraft ? 'Your draft' : 'The whole fleet'}</h2>
            <a class="button" href=${manage.fleetFileUrl} download>${icon('download')} Download</a>
          </header>
          <p class="muted">
            Here you can change every key, the notification targets included. Nothing takes effect until you publish.
            Leave a sealed secret as it is, or type a new one in its place.
          </p>
          ${keyed(
            text,
            html`<textarea
              name="yaml"
              aria-label="Fleet file"
              rows="18"
              wrap="off"
              spellcheck="false"
              autocapitalize="off"
              .value=${text.yaml}
              @input=${this.change.cancel}
            ></textarea>`,
          )}
          <div class="button-row">
            <button class="primary" ?disabled=${this.change.pending}>Save the draft and review</button>
            ${text.isDraft ? html`<button type="button" @click=${this.discard}>Discard the draft</button>` : nothing}
          </div>
          ${this.discarding.renderFailure()} ${this.change.render()}
        </form>`,
    );
  }

  private readonly review = (event: SubmitEvent) => {
    const yaml = submitted(event)('yaml');
    return this.change.review(manage.publishDraft, () => manage.saveDraft(yaml));
  };

  private readonly discard = async (): Promise<void> => {
    if (await this.discarding.run(manage.discardDraft)) {
      this.change.cancel();
      await this.text.reload();
    }
  };
}
